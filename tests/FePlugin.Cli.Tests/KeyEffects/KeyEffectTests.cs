using FePlugin.Exchange;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Tests.KeyEffects;

/// <summary>No key of a study is ignored in silence, by a new run or by one that is resumed.</summary>
public sealed class KeyEffectTests(KeyStudies studies) : IClassFixture<KeyStudies>
{
    public static TheoryData<string> Cases => [.. KeyCases.All.Select(one => one.ToString())];

    [Fact]
    public void Every_key_has_a_case()
    {
        var keys = PromiseRecord.Named("keys").Lines;
        var covered = KeyCases.All.Where(one => one.Effect != Effect.Warning).Select(one => one.Key);

        // A table is covered by the keys inside it.
        var leaves = keys.Where(key => !keys.Any(other => other.StartsWith($"{key}.", StringComparison.Ordinal)));
        var missing = leaves.Except(covered).ToList();
        Assert.True(missing.Count == 0, $"Add a case to {nameof(KeyCases)} for: {string.Join(", ", missing)}");
    }

    // Otherwise any change would seem to have an effect.
    [Theory]
    [InlineData("bank")]
    [InlineData("slices")]
    [InlineData("transient")]
    [InlineData("abaqus")]
    [InlineData("geostudio")]
    public void An_unchanged_study_gives_the_same_results_and_resumes(string name)
    {
        var first = studies.Run(name, []);
        Assert.Equal(first.Results, studies.RunAfresh(name, []).Results);
        Assert.NotNull(RunFolder.CheckFor(first.Folder, studies.Load(name, [])));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_changed_key_has_its_effect(string name)
    {
        var one = KeyCases.All.Single(each => each.ToString() == name);
        string[] changed = [.. one.Before, one.Change];
        var before = studies.Run(one.Study, one.Before);
        KeyRun After() => studies.Run(one.Study, changed);
        RunFolder? Resume() => RunFolder.CheckFor(before.Folder, studies.Load(one.Study, changed));
        void AssertDoesNotResume() => Expect.Says(Assert.Throws<InputException>(Resume).Message, "a different study");

        switch (one.Effect)
        {
            case Effect.Result:
                Assert.True(before.Results != After().Results, "No result has changed.");
                AssertDoesNotResume();
                break;
            case Effect.Outputs:
                Assert.True(before.Results != After().Results, "No output has changed.");
                Assert.NotNull(Resume());
                break;
            case Effect.Reading:
                Assert.NotEqual(before.Solver, After().Solver);
                AssertDoesNotResume();
                break;
            case Effect.Warning:
                Assert.Equal(before.Results, After().Results);
                Expect.Says(string.Join('\n', After().Warnings.Except(before.Warnings)), one.Change.Split('=')[0]);
                break;
            default:
                Assert.Throws<InputException>(After);
                Assert.Throws<InputException>(Resume);
                break;
        }
    }
}
