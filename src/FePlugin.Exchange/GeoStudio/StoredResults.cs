using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Sliding;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>The base of a slice as GeoStudio solved it, in metres and kPa.</summary>
internal readonly record struct SliceBase(
    Point Left,
    Point Right,
    double? Cohesion,
    double? TanFriction,
    double? Pressure,
    double? SuctionStrength
);

/// <summary>The trial of lowest valid FS in a step, in metres and kN.</summary>
internal sealed record CriticalSlip(
    int Number,
    double Fs,
    Circle? Circle,
    double? Lambda,
    SlidingMass Mass,
    SliceBase[] Slices
);

/// <summary>A step that has results.</summary>
/// <param name="Number">0 is the initial state.</param>
/// <param name="Time">In the project's unit of time.</param>
internal sealed record StoredStep(int Number, double Time)
{
    /// <summary>Null in seepage, or if no trial is valid.</summary>
    public CriticalSlip? Critical { get; init; }

    public int Trials { get; init; }

    /// <summary>How many trials have each error code in place of an FS.</summary>
    public SortedDictionary<int, int> Errors { get; init; } = [];
}

/// <summary>What an archive holds for one analysis, and whether it can be trusted.</summary>
/// <param name="Analysis">The analysis as it now stands.</param>
/// <param name="Folder">Where its results are; null if it has none.</param>
/// <param name="Steps">In order.</param>
internal sealed record AnalysisResults(Analysis Analysis, string? Folder, List<StoredStep> Steps)
{
    /// <summary>Each of these says what is wrong, and is null if nothing is.</summary>
    public string? Stale { get; init; }

    public string? Unfinished { get; init; }

    public string? MissedSteps { get; init; }

    public string? Unconverged { get; init; }

    public IEnumerable<string> Problems => new[] { Stale, Unfinished, MissedSteps, Unconverged }.OfType<string>();
}

/// <summary>Reads the results that GeoStudio left in a project.</summary>
internal sealed class StoredResults(ProjectArchive archive, Project project)
{
    // Error codes, such as 993 for a slip that is too shallow, stand in the column of the FS.
    private const double LeastCode = 900;

    /// <summary>The pore pressure at each node from 1 that has one, in the project's units.</summary>
    public Dictionary<int, double> Pressures(AnalysisResults results, int step) =>
        ResultTable.Read(archive, Invariant($"{results.Folder}/{step:D3}/node.csv")) is not { } table
            ? []
            : table
                .Rows.Where(row => table.Find(row, "PoreWaterPressure") is not null)
                .DistinctBy(row => table.Number(row, "Node"))
                .ToDictionary(row => (int)table.Number(row, "Node"), row => table.Number(row, "PoreWaterPressure"));

    public AnalysisResults Of(Analysis analysis)
    {
        var (folder, files) = Locate(analysis);
        if (files.Count == 0)
            return new(analysis, null, []);
        var solved = files.Find(name =>
            name.Count(c => c == '/') == 1 && name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
        )
            is { } copy
            ? new Project(archive.Path, ProjectXml.Load(archive.Path, archive.Read(copy)!))
            : null;
        var changes = solved is null ? [] : Fingerprint.Changes(project, solved, analysis);

        // A stability analysis takes each step's time from its parent, whatever its own list says. The table has only
        // six digits.
        var clock = ResultTable.Read(
            archive,
            $"{folder}/{(analysis.IsStability ? "imported_water_time" : "time")}.csv"
        );
        var times = clock
            ?.Rows.DistinctBy(row => clock.Number(row, "Step"))
            .ToDictionary(row => (int)clock.Number(row, "Step"), row => clock.Find(row, "Time") ?? 0)
            ?? [];
        var listed = (analysis.Followed ?? analysis).Steps;
        double TimeOf(int step) =>
            (!analysis.IsStability || analysis.Followed is not null)
            && times.TryGetValue(step, out var time)
            && !(step >= 1 && step <= listed.Count && Math.Abs(listed[step - 1].Time - time) < 1e-5 * time)
                ? time
            : analysis is { Followed: null, WaterStep: "(last)", Feeder: { IsTransient: true, Steps: [.., var end] } }
                ? end.Time
            : step >= 1 && step <= listed.Count ? listed[step - 1].Time
            : analysis.Start;

        // Step 0 of a steady state is all zeros.
        var numbers = files
            .Select(name => name.Split('/'))
            .Where(parts => parts.Length == 3 && parts[2] == (analysis.IsStability ? "slip_surface.csv" : "node.csv"))
            .Select(parts => Numbers.TryParse(parts[1], out int step) ? step : -1)
            .Where(step => step >= (analysis is { IsSeepage: true, IsTransient: false } ? 1 : 0))
            .Order()
            .ToList();
        var asSolved = solved?.Analyses.FirstOrDefault(a => a.Id == analysis.Id) ?? analysis;
        var ground = analysis.IsStability ? asSolved.Geometry.GroundLine(asSolved.Materials().Keys) : null;
        var steps = numbers.ConvertAll(step =>
            analysis.IsStability ? Slips(folder, new(step, TimeOf(step)), ground) : new(step, TimeOf(step))
        );
        var lacking = analysis.Steps.Where(step => step.Saved && !numbers.Contains(step.Number)).ToList();
        var missed = analysis.Followed?.Steps.Where(step => step.Saved && !numbers.Contains(step.Number)).ToList()
            ?? [];
        var mismatched =
            missed.Count > 0 && analysis.Steps.Count(step => step.Saved) != listed.Count(step => step.Saved);
        var unconverged = clock?.Rows.Count(row => clock.Find(row, "PressureHeadUnconvNodes") > 0) ?? 0;
        return new(analysis, folder, steps)
        {
            Stale =
                changes.Count > 0
                    ? $"The results of \"{analysis.Name}\" are stale: the project's {Wording.List(changes)} changed after it was solved."
                    : null,
            Unfinished =
                !files.Exists(name => name.EndsWith(".mrk", StringComparison.OrdinalIgnoreCase)) || steps.Count == 0
                    ? $"The solve of \"{analysis.Name}\" did not finish."
                : !mismatched
                && (analysis.Followed is null ? lacking : missed) is [var first, ..] absent
                && (analysis.IsTransient || analysis.Followed is not null)
                    ? Invariant(
                        $"The solve of \"{analysis.Name}\" did not finish: it lacks {Wording.Count(absent.Count, "step")}, from step {first.Number}."
                    )
                : null,
            MissedSteps = mismatched
                ? Invariant(
                    $"\"{analysis.Name}\" misses {missed.Count} of the {listed.Count(step => step.Saved)} time steps of its parent, \"{analysis.Followed!.Name}\", so the worst moment may not have been analysed."
                )
                : null,
            Unconverged =
                unconverged > 0
                    ? $"The seepage did not converge at every node in {Wording.Count(unconverged, "step")}."
                    : null,
        };
    }

    // Characters that a folder cannot hold are written as & and one more. Only the escape of / is known for sure.
    private (string Folder, List<string> Files) Locate(Analysis analysis)
    {
        var folder = analysis.Name.Replace("/", "&3", StringComparison.Ordinal);
        if (archive.Under(folder) is [_, ..] files)
            return (folder, files);
        bool Matches(string name)
        {
            var at = 0;
            foreach (var letter in analysis.Name)
            {
                if (at >= name.Length || (name[at] != letter && (name[at] != '&' || char.IsLetterOrDigit(letter))))
                    return false;
                at += name[at] == '&' && (letter != '&' || name.Length > analysis.Name.Length) ? 2 : 1;
            }

            return at == name.Length;
        }

        return archive.Folders().Where(Matches).ToList() is [var escaped]
            ? (escaped, archive.Under(escaped))
            : (folder, []);
    }

    private StoredStep Slips(string folder, StoredStep step, Profile? ground)
    {
        var (table, length) = (
            ResultTable.Read(archive, Invariant($"{folder}/{step.Number:D3}/slip_surface.csv"))?.With("SlipFOS"),
            project.Units.Length
        );
        var (best, lowest, errors) = (0, LeastCode, new SortedDictionary<int, int>());
        foreach (var row in table?.Rows ?? [])
        {
            var fs = table!.Find(row, "SlipFOS") ?? 0;
            if (fs is <= 0 or >= LeastCode)
                errors[(int)fs] = errors.GetValueOrDefault((int)fs) + 1;
            else if (fs < lowest)
                (best, lowest) = (row, fs);
        }

        step = step with { Trials = table?.Rows.Count() ?? 0, Errors = errors };
        if (best == 0)
            return step;
        var number = (int)table!.Number(best, "SlipNum");
        var slices = Slices(Invariant($"{folder}/{step.Number:D3}/"), number);
        Circle? circle = table.Find(best, "SlipRadius", "SlipRadiusX") is > 0 and var radius
            ? new(
                length * new Point(table.Find(best, "SlipCenterX") ?? 0, table.Find(best, "SlipCenterY") ?? 0),
                length * radius
            )
            : null;
        var mass = MassOf(
            length * length * table.Number(best, "SlipVolume"),
            slices.Length > 0 ? [slices[0].Left, .. slices.Select(s => s.Right)] : null,
            ground
        );
        return step with
        {
            Critical = new(
                number,
                lowest,
                circle,
                table.Find(best, "Lambda", "LambdaX"),
                mass with
                {
                    Weight = table.Find(best, "SlipWeight") * project.Units.Pressure * length,
                },
                slices
            ),
        };
    }

    // The shape comes from the slices: a slip need not be a circle, and the stored centre may be only the axis of
    // moments.
    private static SlidingMass MassOf(double volume, Point[]? line, Profile? ground) =>
        line is null || ground is null
            ? new(volume, volume, null, [])
            : new(
                volume,
                Math.Max(
                    volume,
                    Shapes
                        .Line(line.Concat(ground.Points.Where(p => p.X > line[0].X && p.X < line[^1].X)))
                        .ConvexHull()
                        .Area
                ),
                new ModeRule(SlopeFace.Find(ground), new(0, 0)).Classify(line),
                [line]
            );

    private SliceBase[] Slices(string folder, int slip)
    {
        if (
            (
                ResultTable.Read(archive, Invariant($"{folder}slice_{slip}.csv"))
                ?? ResultTable.Read(archive, Invariant($"{folder}column_{slip}.csv"))
            )
            is not { } table
        )
            return [];
        var (length, pressure) = (project.Units.Length, project.Units.Pressure);
        return
        [
            .. table
                .Rows.Where(row => table.Find(row, "YBotLeft", "YBackBotLeft") is not null)
                .Select(row => new SliceBase(
                    length * new Point(table.Number(row, "XLeft"), table.Number(row, "YBotLeft", "YBackBotLeft")),
                    length * new Point(table.Number(row, "XRight"), table.Number(row, "YBotRight", "YBackBotRight")),
                    pressure * table.Find(row, "CohesiveStrength"),
                    table.Find(row, "NormalEffectiveStress") is > 0 and var normal
                        ? table.Find(row, "FrictionalStrength") / normal
                        : null,
                    pressure * table.Find(row, "PoreWaterPressure"),
                    pressure * table.Find(row, "SuctionStrength")
                ))
                .OrderBy(slice => slice.Left.X),
        ];
    }
}
