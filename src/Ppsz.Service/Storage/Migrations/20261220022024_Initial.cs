using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace Ppsz.Service.Storage.Migrations
{
    /// <inheritdoc />
    public partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.EnsureSchema(
                name: "ppsz");

            migrationBuilder.CreateTable(
                name: "jobs",
                schema: "ppsz",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    number = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    owner = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: true),
                    priority = table.Column<int>(type: "integer", nullable: false),
                    idempotency_key = table.Column<string>(type: "text", nullable: true),
                    fingerprint = table.Column<string>(type: "text", nullable: true),
                    formula = table.Column<string>(type: "json", nullable: false),
                    upload = table.Column<string>(type: "json", nullable: false),
                    warnings = table.Column<string>(type: "json", nullable: false),
                    options = table.Column<string>(type: "json", nullable: false),
                    state = table.Column<string>(type: "text", nullable: false),
                    horizon = table.Column<long>(type: "bigint", nullable: true),
                    result = table.Column<string>(type: "json", nullable: true),
                    evidence = table.Column<string>(type: "json", nullable: false),
                    error = table.Column<string>(type: "text", nullable: true),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    finished_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_jobs", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "chunks",
                schema: "ppsz",
                columns: table => new
                {
                    job_id = table.Column<Guid>(type: "uuid", nullable: false),
                    blob_id = table.Column<Guid>(type: "uuid", nullable: false),
                    position = table.Column<int>(type: "integer", nullable: false),
                    shard = table.Column<int>(type: "integer", nullable: true),
                    length = table.Column<int>(type: "integer", nullable: false),
                    brotli = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_chunks", x => new { x.job_id, x.blob_id, x.position });
                    table.ForeignKey(
                        name: "FK_chunks_jobs_job_id",
                        column: x => x.job_id,
                        principalSchema: "ppsz",
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "shards",
                schema: "ppsz",
                columns: table => new
                {
                    job_id = table.Column<Guid>(type: "uuid", nullable: false),
                    index = table.Column<int>(type: "integer", nullable: false),
                    state = table.Column<string>(type: "text", nullable: false),
                    attempt = table.Column<int>(type: "integer", nullable: false),
                    young = table.Column<bool>(type: "boolean", nullable: false),
                    queued_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    due_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    called_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    lease_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    worker = table.Column<string>(type: "text", nullable: true),
                    crashes = table.Column<int>(type: "integer", nullable: false),
                    worked_at_last_crash = table.Column<double>(type: "double precision", nullable: false),
                    worked_seconds = table.Column<double>(type: "double precision", nullable: false),
                    progress = table.Column<string>(type: "json", nullable: false),
                    report = table.Column<string>(type: "json", nullable: false),
                    engine_version = table.Column<string>(type: "text", nullable: true),
                    saved = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_shards", x => new { x.job_id, x.index });
                    table.ForeignKey(
                        name: "FK_shards_jobs_job_id",
                        column: x => x.job_id,
                        principalSchema: "ppsz",
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "IX_jobs_finished_at",
                schema: "ppsz",
                table: "jobs",
                column: "finished_at");

            migrationBuilder.CreateIndex(
                name: "IX_jobs_owner_idempotency_key",
                schema: "ppsz",
                table: "jobs",
                columns: new[] { "owner", "idempotency_key" },
                unique: true,
                filter: "idempotency_key IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "IX_jobs_owner_number",
                schema: "ppsz",
                table: "jobs",
                columns: new[] { "owner", "number" });

            migrationBuilder.CreateIndex(
                name: "IX_jobs_owner_state_number",
                schema: "ppsz",
                table: "jobs",
                columns: new[] { "owner", "state", "number" });

            migrationBuilder.CreateIndex(
                name: "IX_shards_state_young_due_at",
                schema: "ppsz",
                table: "shards",
                columns: new[] { "state", "young", "due_at" },
                filter: "state <> 'Stopped'");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "chunks",
                schema: "ppsz");

            migrationBuilder.DropTable(
                name: "shards",
                schema: "ppsz");

            migrationBuilder.DropTable(
                name: "jobs",
                schema: "ppsz");
        }
    }
}
