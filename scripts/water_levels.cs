// How the reliability of a river bank falls as its water table rises.
// Usage: dotnet run scripts/water_levels.cs [FOLDER]
// Outside this repository, write `#:package FePlugin.Studies@0.1.0` for the first of the next two lines.
#:project ../src/FePlugin.Studies
#:property PublishAot=false

using FePlugin.Studies;

var folder = args is [var given] ? given : "water-levels-results";
var bank = SlopeStudy.Parse(
    """
    title = "River bank"
    section = { surface = [[0, 15], [15, 15], [35, 5], [52, 5]], base = 0 }
    solver.kind = "bishop"
    sampling.samples = 200

    [soils.silt]
    unit_weight = 20
    cohesion = { mean = 8, cov = 0.3 }
    friction = { mean = 24, cov = 0.12 }
    correlation = { model = "gaussian", fluctuation = [30, 4] }
    """
);

// A Pf of 0 means only that no realisation failed, so the upper end of its 95 % interval goes with it.
Console.WriteLine("level,fs,pf,pf_high");
foreach (var level in new[] { 6, 9, 12 })
{
    var study = bank.With("water.line", $"[[0, {level}], [15, {level}], [35, 5], [52, 5]]");
    var found = study.Run(Path.Combine(folder, $"level-{level}")).Scenarios[0];
    Console.WriteLine(
        FormattableString.Invariant($"{level},{found.AtMeans?.Fs:0.000},{found.Pf:0.000},{found.PfHigh:0.000}")
    );
}
