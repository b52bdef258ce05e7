using System.Globalization;

namespace ModelHost.Execution.Slurm;

/// <summary>What a later submitter must know to take over a run.</summary>
/// <param name="Name">The job name of all its arrays.</param>
/// <param name="Shards">The number of its shards.</param>
/// <param name="Clusters">The clusters that may hold them. An empty name is the local one.</param>
internal sealed record Submission(string Name, int Shards, IReadOnlyList<string> Clusters)
{
    public static Submission? Read(WorkFolder work) =>
        File.Exists(work.Submission) && File.ReadAllLines(work.Submission) is [string name, string shards, .. var rest]
            ? new Submission(name, int.Parse(shards, CultureInfo.InvariantCulture), rest.Length > 0 ? rest : [""])
            : null;

    public static Submission Create(int shards) => new($"modelhost-{Guid.NewGuid().ToString("N")[..12]}", shards, []);

    public Submission AlsoOn(IEnumerable<string> clusters) => this with { Clusters = [.. Clusters.Union(clusters)] };

    // By a rename, since half a file would lose track of the shards in the queue.
    public void Write(WorkFolder work)
    {
        string draft = $"{work.Submission}.draft";
        File.WriteAllLines(draft, [Name, $"{Shards}", .. Clusters]);
        File.Move(draft, work.Submission, overwrite: true);
    }
}
