using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Solvers;
using FePlugin.Water;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>What follows from realisations whose FS is only bounded.</summary>
public class BoundTests
{
    [Fact]
    public void A_day_with_only_a_bound_may_be_the_lowest()
    {
        var scenario = Load(
            RandomSlopes.Make(309).Study,
            "water.stability_at=[4, 5]",
            "section.element_size=4"
        ).Scenarios[0];
        var days = new ThroughTime(
            new(new SlopeModel(scenario).Ground.AtMeans, [PoreWater.Dry, PoreWater.Dry]),
            scenario.Water
        );
        Assert.Null(days.Add(0, new(0, Status.BelowRange) { FsBound = 1 }));
        Assert.True(days.Add(1, new(0, Status.Ok) { Fs = 0.98 }) is { Fs: null, FsBound: 0.98, Failed: true });
    }

    [Fact]
    public void The_bound_that_is_told_holds_for_all_that_share_its_status()
    {
        var statistics = new SampleStatistics();
        foreach (
            var (number, status, bound) in new[]
            {
                (1, Status.BelowRange, 0.05),
                (2, Status.BelowRange, 1),
                (3, Status.AboveRange, 25),
                (4, Status.AboveRange, 3),
            }
        )
            statistics.Add(new(number, status) { FsBound = bound });
        Assert.Equal([3, 1], statistics.OtherStatuses.Values.Select(seen => seen.First.FsBound));
    }
}
