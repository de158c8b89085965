using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>
/// The project that a model's realisations are written into: the user's own, or one made for the study.
/// </summary>
/// <param name="Project">It, before any realisation.</param>
/// <param name="Targets">The stability analyses whose lowest FS is a realisation's.</param>
/// <param name="RegionOf">The region of each element.</param>
/// <param name="Soils">What to write of each soil.</param>
/// <param name="Warnings">Where it departs from the study or the template.</param>
internal sealed record GeoStudioSource(
    Project Project,
    List<Analysis> Targets,
    int[] RegionOf,
    List<SoilEdit> Soils,
    List<Notice> Warnings
)
{
    private const int Depths = 9;

    private static readonly Property[] Writable =
    [
        Property.UnitWeight,
        Property.Cohesion,
        Property.Friction,
        Property.Permeability,
    ];

    public static GeoStudioSource FromTemplate(GeoStudioSpec spec, ProjectStudy template, SlopeModel model)
    {
        var (project, warnings, regionOf) = (
            template.Model.Project.Copy(),
            new List<Notice>(),
            new int[model.Mesh.Count]
        );
        var analysis = project.Analyses.First(a => a.Id == template.Model.Analysis.Id);
        analysis.Element.SetElementValue("Method", spec.Method);
        if (analysis.Followed is { } parent && !parent.Steps.SequenceEqual(analysis.Steps))
        {
            analysis.Element.Ensure("TimeIncrements").ReplaceWith(NewProject.StepsAfter(parent.Element));
            warnings.Add($"In the projects written, \"{analysis.Name}\" is given the time steps of its parent.");
        }

        foreach (var region in template.Model.Soils.SelectMany(soil => soil.Regions))
            Array.ForEach(
                model.Scenario.Section.Imported!.Regions.GetValueOrDefault(
                    ProjectGeometry.NameOf(ProjectGeometry.RegionKind, region)
                ) ?? [],
                e => regionOf[e] = region
            );
        var hasSeepage = template.Model.Water.Stages.Count > 0;
        return new(
            project,
            [analysis],
            regionOf,
            [
                .. model.Soils.Select(soil =>
                {
                    // A soil that the study moves to other regions takes nothing from their materials.
                    bool Gives(string key) =>
                        (template.Changed[soil.Name].Contains(key) || template.Changed[soil.Name].Contains("region"))
                        && (hasSeepage || key is "unit_weight" or "cohesion" or "friction");
                    var written = Writable.Where(p => Gives(p.Key) && soil.Properties.ContainsKey(p)).ToHashSet();
                    return new SoilEdit(
                        soil,
                        written,
                        written
                            .Where(p => (soil.HasField || model.Ground.IsAdjusted) && soil.RandomProperties.Contains(p))
                            .ToHashSet()
                    )
                    {
                        WritesCurve = Gives("retention"),
                        WritesCompressibility = Gives("compressibility"),
                        WritesAnisotropy = Gives("kv_over_kh"),
                    };
                }),
            ],
            warnings
        );
    }

    public static GeoStudioSource Generate(GeoStudioSpec spec, SlopeModel model)
    {
        var (water, ground) = (
            model.Scenario.Water,
            new Profile(Shapes.Simplify(model.Boundary.GroundLine.Points, 1e-9 * model.Mesh.Bounds.Diagonal))
        );
        var seepage = water.Seepage is not { } given
            ? null
            : new NewSeepage(
                model.Mesh,
                new BoundaryLayout(given, model.Mesh, model.Boundary).Boundaries,
                water.Times,
                given.StepScale
            )
            {
                Initial = given.Initial,
            };
        var (project, regionOf) = new NewProject(
            model.Scenario.Resolved.GetValueOrDefault("title", ""),
            model.Mesh,
            ground,
            [.. model.Soils.Select(soil => soil.Name)],
            spec.Method,
            Searches(spec.Search, model, ground)
        )
        {
            WaterWeight = water.UnitWeight,
            Line = water.Line,
            Seepage = seepage,
            SuctionStrength = water.SuctionStrength && water.IsGiven,
        }.Build();
        if (!project.Analyses.Any(a => a.IsStability))
            throw new ModelException(
                "GeoStudio cannot analyse only day 0 of a given initial state.",
                "Give `water.stability_at` a later day, or use a water line."
            );
        var written = Writable.Where(p => p != Property.Permeability || seepage is not null).ToHashSet();
        return new(
            project,
            [.. project.Analyses.Where(a => a.IsStability)],
            regionOf,
            [
                .. model.Soils.Select(soil => new SoilEdit(
                    soil,
                    written,
                    written
                        .Where(p => model.Ground.IsAdjusted || (soil.HasField && soil.RandomProperties.Contains(p)))
                        .ToHashSet()
                )
                {
                    WritesCurve = seepage is not null || (water.SuctionStrength && water.IsGiven),
                    WritesAnisotropy = soil.Hydraulics is { AcrossOverAlong: not 1 },
                }),
            ],
            seepage?.LosesRain == true
                ?
                [
                    "A line takes only one condition in SEEP/W, so no rain falls on the ground that the reservoir covers at any time.",
                ]
                : []
        );
    }

    private static List<SlipRanges> Searches(SearchOptions options, SlopeModel model, Profile ground)
    {
        var path = new GroundPath(ground);
        var increments = Math.Max(
            2,
            (int)Math.Round(Math.Sqrt((double)options.Surfaces / Depths / Math.Max(1, model.Faces.Count))) - 1
        );
        (double, double)? Given((double From, double To)? range) =>
            range is not var (from, to) ? null
            : from < ground.Points[0].X - 1e-6 || to > ground.Points[^1].X + 1e-6
                ? throw new ModelException(
                    Invariant($"The range x = {from} to {to} is off the ground."),
                    "Give a range within the section."
                )
            : (path.DistanceOf(new(from, ground.At(from))), path.DistanceOf(new(to, ground.At(to))));
        SlipRanges Ranges((double, double) entry, (double, double) exit)
        {
            var (a, b) = (
                (Math.Min(entry.Item1, entry.Item2), Math.Max(entry.Item1, entry.Item2)),
                (Math.Min(exit.Item1, exit.Item2), Math.Max(exit.Item1, exit.Item2))
            );
            var (left, right) = a.Item1 < b.Item1 ? (a, b) : (b, a);
            return left.Item2 > right.Item1
                ? throw new ModelException(
                    "In SLOPE/W the entry and exit ranges may not overlap.",
                    "Give both `solver.search.entry` and `exit`, apart from each other."
                )
                : new(
                    (path.At(left.Item1), path.At(left.Item2), increments),
                    (path.At(right.Item1), path.At(right.Item2), increments),
                    Depths - 1,
                    a.Item1 > b.Item1,
                    options.LeastVolume
                );
        }

        if ((Given(options.Entry), Given(options.Exit)) is ({ } entries, { } exits))
            return [Ranges(entries, exits)];
        return model.Faces.Count == 0
            ? throw new ModelException(
                "The ground is level, so SLOPE/W has no slope to search.",
                "Give `solver.search.entry` and `exit`."
            )
            :
            [
                .. model.Faces.Select(face =>
                {
                    double crest = path.DistanceOf(face.Crest),
                        toe = path.DistanceOf(face.Toe),
                        reach = 2 * (face.Crest.Y - model.Mesh.Bounds.Bottom);
                    double Within(double distance) => Math.Clamp(distance, 0, path.Length);

                    // The exits are spaced so that one is the toe, where slips gather.
                    double start = double.Lerp(crest, toe, 0.55),
                        far = Within(toe + face.Direction * reach);
                    var toToe = Math.Max(1, Math.Ceiling(increments * (toe - start) / (far - start) - 1e-9));
                    return Ranges(
                        Given(options.Entry) ?? (Within(crest - face.Direction * reach), double.Lerp(crest, toe, 0.45)),
                        Given(options.Exit) ?? (start, Within(start + (toe - start) * increments / toToe))
                    );
                }),
            ];
    }
}
