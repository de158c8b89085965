namespace FePlugin.Cli.Tests;

/// <summary>A file of `Promises/`. Recording adds lines to it, and never changes or removes one.</summary>
internal sealed record PromiseRecord(string FilePath, bool IsRecording)
{
    public static string Folder { get; } = Path.Combine(Needs.Repository, "tests", "FePlugin.Cli.Tests", "Promises");

    public string[] Lines => File.Exists(FilePath) ? File.ReadAllLines(FilePath) : [];

    public static PromiseRecord Named(string name) =>
        new(Path.Combine(Folder, $"{name}.txt"), Environment.GetEnvironmentVariable("FEPLUGIN_RECORD") is not null);

    /// <summary>Adds these lines at the end if recording, and otherwise fails if there are any.</summary>
    public void Admit(IReadOnlyList<string> added)
    {
        if (added.Count == 0)
            return;
        Assert.True(
            IsRecording,
            $"These are new. To promise them, run this test with FEPLUGIN_RECORD=1:\n{string.Join('\n', added)}"
        );
        File.WriteAllText(FilePath, string.Join('\n', Lines.Concat(added)) + "\n");
    }
}
