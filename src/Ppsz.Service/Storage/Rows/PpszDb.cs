using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure;

namespace Ppsz.Service.Storage;

/// <summary>The tables. Options, progress and results are JSON, so a new field in them needs no migration.</summary>
internal sealed class PpszDb(DbContextOptions<PpszDb> options) : DbContext(options)
{
    private const string SchemaName = "ppsz";

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public DbSet<JobRow> Jobs => Set<JobRow>();

    public DbSet<SetRow> Sets => Set<SetRow>();

    public DbSet<ShardRow> Shards => Set<ShardRow>();

    public DbSet<ChunkRow> Chunks => Set<ChunkRow>();

    public IQueryable<JobRow> JobsWithShards => Jobs.Include(job => job.Shards.OrderBy(shard => shard.Index));

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    public static void Configure(NpgsqlDbContextOptionsBuilder npgsql) =>
        npgsql.MigrationsHistoryTable("migrations", SchemaName);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasDefaultSchema(SchemaName);
        Describe(modelBuilder.Entity<JobRow>().ToTable("jobs"));
        Describe(modelBuilder.Entity<SetRow>().ToTable("sets"));
        Describe(modelBuilder.Entity<ShardRow>().ToTable("shards"));

        var chunks = modelBuilder.Entity<ChunkRow>().ToTable("chunks");
        chunks.HasKey(chunk => new { chunk.JobId, chunk.BlobId, chunk.Position });
        chunks.HasOne<JobRow>().WithMany().HasForeignKey(chunk => chunk.JobId);
        chunks.HasIndex(chunk => new { chunk.BlobId, chunk.Position }).HasFilter("shard IS NULL");

        foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(table => table.GetProperties()))
        {
            property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        }
    }

    private static void Describe(EntityTypeBuilder<JobRow> jobs)
    {
        jobs.Property(job => job.Number).UseIdentityAlwaysColumn();
        jobs.Property(job => job.State).HasConversion<string>();
        AsJson(jobs.Property(job => job.Formula));
        AsJson(jobs.Property(job => job.Upload));
        AsJson(jobs.Property(job => job.Warnings));
        AsJson(jobs.Property(job => job.Options));
        AsJson(jobs.Property(job => job.Result));
        AsJson(jobs.Property(job => job.Evidence));
        jobs.HasMany(job => job.Shards).WithOne().HasForeignKey(shard => shard.JobId);
        jobs.HasIndex(job => new { job.Owner, job.Number });
        jobs.HasIndex(job => new { job.Owner, job.State, job.Number });
        jobs.HasIndex(job => new { job.Owner, job.IdempotencyKey }).IsUnique().HasFilter("idempotency_key IS NOT NULL");
        jobs.HasIndex(job => job.FinishedAt);
        jobs.HasOne<SetRow>().WithMany().HasForeignKey(job => job.SetId).OnDelete(DeleteBehavior.Restrict);
        jobs.HasIndex(job => new { job.SetId, job.Number }).HasFilter("set_id IS NOT NULL");

        // The migration SetsAndCallbacks also has an index on upload->>'id', which EF cannot describe.
        // WatchingAndOutcomes has a table, a column and indexes that only the SQL of SetOutcomes and Watchers uses.
    }

    private static void Describe(EntityTypeBuilder<SetRow> sets)
    {
        sets.Property(set => set.Number).UseIdentityAlwaysColumn();
        AsJson(sets.Property(set => set.Algorithms));
        AsJson(sets.Property(set => set.Refused));
        sets.HasIndex(set => new { set.Owner, set.Number });
        sets.HasIndex(set => new { set.Owner, set.IdempotencyKey }).IsUnique().HasFilter("idempotency_key IS NOT NULL");
    }

    private static void Describe(EntityTypeBuilder<ShardRow> shards)
    {
        shards.HasKey(shard => new { shard.JobId, shard.Index });
        shards.Property(shard => shard.State).HasConversion<string>();
        AsJson(shards.Property(shard => shard.Progress));
        AsJson(shards.Property(shard => shard.Report));
        AsJson(shards.Property(shard => shard.Saved));
        shards.HasIndex(shard => new { shard.State, shard.Young, shard.DueAt }).HasFilter("state <> 'Stopped'");
    }

    // Not jsonb, which refuses \u0000; a warning can quote that from an upload.
    private static void AsJson<T>(PropertyBuilder<T> property) =>
        property.HasColumnType("json").HasConversion(
            value => ToJson(value), text => JsonSerializer.Deserialize<T>(text, Json)!);

    /// <summary>Lets <c>dotnet ef</c> read the model without starting the service.</summary>
    internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<PpszDb>
    {
        public PpszDb CreateDbContext(string[] args) =>
            new(new DbContextOptionsBuilder<PpszDb>().UseNpgsql(Configure).Options);
    }
}
