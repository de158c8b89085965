using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Seepage;
using FePlugin.Water;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>A hydraulic condition on a point, a line or a whole region, in metres and days.</summary>
/// <param name="Shape">The point, the two ends, or the region's corners.</param>
/// <param name="Kind">What it gives.</param>
/// <param name="Value">Through time.</param>
/// <param name="Seeps">Whether it is a potential seepage face.</param>
/// <param name="Days">It acts after the first, up to the second.</param>
internal sealed record ProjectCondition(
    Point[] Shape,
    FlowKind Kind,
    Series Value,
    bool Seeps,
    (double From, double To) Days
);

/// <summary>The water of an analysis and its parents. Day 0 is the start of the first transient analysis.</summary>
internal sealed class ProjectWater
{
    private readonly Project project;
    private readonly Objections objections;
    private readonly ProjectGeometry drawing;

    public ProjectWater(Project project, Analysis analysis, Objections objections)
    {
        (this.project, this.objections, drawing) = (project, objections, analysis.Geometry);
        UnitWeight =
            analysis.Water.Number("UnitWaterWeight") * project.Units.UnitWeight
            ?? (project.IsOld ? 9.807 : PoreWater.UsualUnitWeight);
        Stages = [.. analysis.Chain.Where(a => !a.IsStability)];
        if (analysis.IsStability && analysis.WaterSource == "PiezoSurface" && !project.IsOld)
            Line = ReadLine(analysis);
        else if (analysis.IsStability && analysis.WaterSource != "None" && Stages.Count == 0)
            Object($"pore pressures from {analysis.WaterSource}");
        if (Stages.Count == 0)
            return;
        if (
            project.IsOld
            || Stages.Exists(stage => !stage.IsSeepage || stage.Method is not ("SteadyState" or "Transient"))
        )
        {
            Object(
                project.IsOld
                    ? "a seepage analysis in the format of 2012"
                    : $"pore pressures from {Stages.Select(s => $"{s.Kind} {s.Method}").Last()}"
            );
            return;
        }

        Origin = Stages.Find(stage => stage.IsTransient)?.Start ?? 0;
        foreach (var stage in Stages)
            ReadStage(stage, stage == Stages[^1]);
        if (
            analysis
                .Chain.Skip(1)
                .FirstOrDefault(a => a.Feeder!.IsTransient && a.WaterStep != "(last)" && a.Followed is null) is
            { } picky
        )
            Object($"pore pressures from step {picky.WaterStep} of {picky.Feeder!.Name}");
        if (Stages[0].IsTransient)
            Initial = ReadInitial(Stages[0]);
        if (StepEnds.Count == 0)
            return;
        Times =
            analysis.IsStability && analysis.Followed is null
                ? [StepEnds[^1]]
                :
                [
                    DayOf(Stages[^1].Start),
                    .. Stages[^1].Steps.Where(step => step.Saved).Select(step => DayOf(step.Time)),
                ];
        if (analysis.Followed is { } parent && !parent.Steps.SequenceEqual(analysis.Steps))
            objections.Warnings.Add(
                $"The time steps of \"{analysis.Name}\" are not those of its parent. Every saved step of \"{parent.Name}\" is analysed."
            );
    }

    /// <summary>kN/m³.</summary>
    public double UnitWeight { get; }

    public Profile? Line { get; }

    /// <summary>The seepage analyses, in the order solved.</summary>
    public List<Analysis> Stages { get; }

    /// <summary>The project's time on day 0.</summary>
    public double Origin { get; }

    /// <summary>Where two hold one node, the later wins.</summary>
    public List<ProjectCondition> Conditions { get; } = [];

    /// <summary>The pressure head on day 0; null to start from the steady state.</summary>
    public Func<Point, double>? Initial { get; }

    public List<double> StepEnds { get; } = [];

    /// <summary>The days on which results are wanted.</summary>
    public double[] Times { get; } = [0];

    public double DayOf(double time) => (time - Origin) * project.Units.Time / Project.SecondsInDay;

    private void Object(string thing) => objections.Add(Concern.Water, thing);

    private Profile? ReadLine(Analysis analysis)
    {
        var entry = analysis.Stability;
        var used = analysis
            .Materials()
            .Values.Select(material => entry.Items("MaterialUsesPiezs").WithId(material).Whole("UsesID"))
            .Distinct()
            .ToList();
        if (used.Count > 1)
            Object("several piezometric lines, or one that only some materials use");
        if (used is not [> 0 and var id] || entry.Items("PiezometricSurfaces").WithId(id) is not { } surface)
            return null;
        foreach (
            var other in surface
                .Elements()
                .Where(e =>
                    e.Name.LocalName is not ("ID" or "Name" or "DataPoints" or "CapSuction" or "MaxSuction")
                    && e.IsSet()
                )
        )
            Object(Objections.Describe(other.Name.LocalName));
        return Along(
            surface
                .Items("DataPoints")
                .Select(number =>
                    entry.Items("DataPoints").WithId((int)number.Parse(number.Value, "DataPoint"), "Number")
                    ?? throw project.Fault($"The piezometric line uses point {number.Value}, which does not exist.")
                )
        );
    }

    private Profile Along(IEnumerable<XElement> points) =>
        points.Select(p => project.Units.Length * p.Position()).OrderBy(p => p.X).ToArray() is [_, ..] line
            ? new(line)
            : throw project.Fault("A water table has no points.");

    private Func<Point, double>? ReadInitial(Analysis stage)
    {
        if (
            stage.WaterSource == "InitialWaterTable"
            && stage.Water.Items("InitialWaterTables").ToList() is [var only]
            && only.Elements().All(e => e.Name.LocalName is "ID" or "Points" || !e.IsSet())
        )
        {
            var table = Along(only.Items("Points"));
            return point => table.At(point.X) - point.Y;
        }

        var function =
            stage.WaterSource == "3DFunction"
                ? project
                    .Root.Items(Project.SpatialFunctions)
                    .FirstOrDefault(f => stage.WaterInput.Text("DataGGID") == $"3DFns-{f.Text("ID")}")
                : null;
        if (
            function.Text("OutputType") == "PressureHead"
            && SpatialFunction.Read(function!, project.Units.Length) is { } heads
        )
            return point => project.Units.Length * heads(point);
        Object(
            $"the initial pore pressures of {stage.Name} ({stage.WaterSource} {function.Text("OutputType")}".TrimEnd()
                + ")"
        );
        return null;
    }

    private void ReadStage(Analysis stage, bool isLast)
    {
        var from = StepEnds.LastOrDefault();
        if (stage.IsTransient)
        {
            double[] ends = [.. stage.Steps.Select(step => DayOf(step.Time))];
            if (
                Math.Abs(DayOf(stage.Start) - from) > 1e-9
                || ends.Length == 0
                || ends.Prepend(from).Zip(ends).Any(pair => pair.Second <= pair.First)
            )
                Object($"the time steps of {stage.Name}, which do not run on from the end of its parent");
            StepEnds.AddRange(ends);
        }

        foreach (
            var other in stage
                .Water?.Elements()
                .Where(e =>
                    e.Name.LocalName
                        is not (
                            "InitialInputInfo"
                            or "ResultInputInfo"
                            or "UnitWaterWeight"
                            or "WaterBulkMod"
                            or "InitialWaterTables"
                        )
                    && e.IsSet()
                )
                ?? []
        )
            Object(Objections.Describe(other.Name.LocalName));
        foreach (
            var physics in stage
                .Element.At("ComputedPhysics")
                ?.Attributes()
                .Where(a => a.Name != "WaterTransfer" && a.Value == "true")
                ?? []
        )
            Object($"seepage coupled with {physics.Name}");
        var days = (
            stage.IsTransient ? from : double.NegativeInfinity,
            isLast ? double.PositiveInfinity : StepEnds.LastOrDefault()
        );
        var uses = stage
            .Context.Items("GeometryUsesHydraulicBCs")
            .Select(use =>
                (
                    Target: ProjectGeometry.Target(use),
                    Condition: project.Root.Items("BCs").WithId(use.Whole("Entry")),
                    Id: use.Text("ID")
                )
            );
        foreach (
            var ((kind, id), condition, name) in uses.Where(use => use.Condition is not null)
                .OrderBy(use => use.Target.Kind == ProjectGeometry.PointKind)
                .ThenBy(use => use.Target.Kind == ProjectGeometry.LineKind)
        )
        {
            Point[]? shape =
                kind == ProjectGeometry.PointKind && drawing.Points.TryGetValue(id, out var point) ? [point]
                : kind == ProjectGeometry.LineKind && drawing.Lines.TryGetValue(id, out var line)
                    ? [drawing.Points[line.From], drawing.Points[line.To]]
                : kind == ProjectGeometry.RegionKind && drawing.Regions.ContainsKey(id) ? drawing.Outline(id)
                : null;
            if (shape is null)
                Object($"a boundary condition on {name}");
            else if (ReadCondition(condition!, shape, days, stage) is { } read)
                Conditions.Add(read);
        }
    }

    private ProjectCondition? ReadCondition(XElement condition, Point[] shape, (double, double) days, Analysis stage)
    {
        var (formula, units) = (new Formula(condition, "Hydraulic"), project.Units);
        var (seeps, isConstant) = (formula["Review"] == "true", formula["Variability"] is null or "Constant");
        if (formula.Name == "Undefined")
            return null;
        (FlowKind? kind, double unit) = formula.Name switch
        {
            "HydHeadvsTime" => (FlowKind.Head, units.Length),
            "HydPressureHead" => (FlowKind.PressureHead, units.Length),
            "HydUnitFlux" when shape.Length == 2 => (FlowKind.Flux, units.Speed * Project.SecondsInDay),
            "HydTotalFlux" when isConstant && formula.Number("Value") == 0 => (FlowKind.Flux, 0.0),
            _ => (default(FlowKind?), 0.0),
        };
        var numbers = formula.Values.Keys.Where(key => key is not ("Variability" or "Value" or "Review")).ToList();
        var value =
            isConstant
                ? (
                    numbers.TrueForAll(key =>
                        key.EndsWith("FnNum", StringComparison.Ordinal)
                        && !key.Contains("Modif", StringComparison.Ordinal)
                    )
                        ? Series.Constant(unit * formula.Number("Value"))
                        : null
                )
            : kind is not null && numbers is [var key]
                ? ReadSeries(
                    project.Root.Items(Project.BoundaryFunctions).WithId((int)formula.Number(key)),
                    unit,
                    stage
                )
            : null;
        if (kind is not null && value is not null)
            return new(shape, kind.Value, value, seeps, days);
        Object(
            formula.Name.Contains("Climate", StringComparison.Ordinal)
                ? $"the climate boundary \"{condition.Text("Name")}\" ({formula.Name})"
                : $"the boundary condition \"{condition.Text("Name")}\" ({formula})"
        );
        return null;
    }

    private Series? ReadSeries(XElement? function, double unit, Analysis stage)
    {
        Point[] points =
        [
            .. function.Items("Points").Select(p => p.Position()).Select(p => new Point(DayOf(p.X), unit * p.Y)),
        ];
        if (
            points.Length == 0
            || new Formula(function!, "Function") is not { Name: "Spline" or "Linear" or "Step" } formula
            || formula["InputParam"] != "Time"
            || formula.Number("SlopeBefore") != 0
            || formula.Number("SlopeAfter") != 0
            || formula["LogInput"] == "true"
            || formula["LogOutput"] == "true"
            || formula.Values.Keys.Any(key => key.Contains("Cycl", StringComparison.Ordinal) && formula[key] != "false")
        )
            return null;
        if (formula.Name == "Spline" && points.Length > 2)
            objections.Warnings.Add(
                $"The function \"{function.Text("Name")}\" is a spline in GeoStudio, and straight between its points here."
            );
        var series =
            formula.Name == "Step"
                ? new Series([points[0] with { X = Math.Min(points[0].X, 0) - 1 }, .. points], Stepped: true)
                : new(points);
        return stage.IsTransient ? series : Series.Constant(series.At(DayOf(stage.Start)));
    }
}
