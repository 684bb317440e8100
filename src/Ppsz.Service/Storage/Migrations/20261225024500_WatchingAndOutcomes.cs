using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Ppsz.Service.Storage.Migrations
{
    /// <inheritdoc />
    public partial class WatchingAndOutcomes : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "cancel_unwatched",
                schema: "ppsz",
                table: "jobs",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "watched_at",
                schema: "ppsz",
                table: "jobs",
                type: "timestamp with time zone",
                nullable: true);

            // Only SQL uses these, so the model does not have them. The sweeper fills the table for the stored sets.
            migrationBuilder.Sql("""
                ALTER TABLE ppsz.jobs ADD has_outcome boolean NOT NULL DEFAULT false;
                CREATE INDEX "IX_jobs_without_outcome" ON ppsz.jobs (set_id, finished_at)
                    WHERE set_id IS NOT NULL AND NOT has_outcome;
                CREATE INDEX "IX_jobs_watched" ON ppsz.jobs (id)
                    WHERE cancel_unwatched IS NOT NULL AND finished_at IS NULL;
                CREATE TABLE ppsz.outcomes (
                    job_id uuid PRIMARY KEY,
                    set_id uuid NOT NULL REFERENCES ppsz.sets ON DELETE CASCADE,
                    number bigint NOT NULL,
                    file integer NOT NULL,
                    name text NOT NULL,
                    algorithm text NOT NULL,
                    is_assisted boolean NOT NULL,
                    state text NOT NULL,
                    verdict text,
                    reason text,
                    seconds double precision NOT NULL,
                    ticks bigint NOT NULL,
                    variables integer NOT NULL,
                    clauses integer NOT NULL,
                    error text,
                    finished_at timestamp with time zone,
                    change text);
                CREATE INDEX "IX_outcomes_set_id_file" ON ppsz.outcomes (set_id, file);
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql("""
                DROP TABLE ppsz.outcomes;
                ALTER TABLE ppsz.jobs DROP has_outcome, DROP watched_at, DROP cancel_unwatched;
                """);
        }
    }
}
