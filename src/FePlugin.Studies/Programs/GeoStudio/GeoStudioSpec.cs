using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Launching;
using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Solvers.Slices;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>SLOPE/W, after SEEP/W where there is seepage.</summary>
/// <param name="Method">As GeoStudio spells it.</param>
/// <param name="StrengthInCells">
/// Whether a field of strength is constant in each element, or else a spatial function.
/// </param>
/// <param name="Place">Where it is asked for.</param>
internal sealed record GeoStudioSpec(string Method, bool StrengthInCells, Place Place) : ExternalSpec
{
    private static readonly string[] Methods = ["Bishop", "Spencer", "Morgenstern-Price"];

    /// <summary>The user's project; null if one is generated.</summary>
    public ProjectStudy? Template { get; init; }

    public SearchOptions Search { get; init; } = new();

    public override ExternalProgram Program => ExternalProgram.GeoStudio;

    public override bool UsesOwnModel => Template is not null;

    public override Notice Description => $"SLOPE/W ({Method})";

    public override IEnumerable<Notice> Assumptions =>
        [
            Template is null
                ? "Slips are the circles of an entry-and-exit search on each face, which is not refined."
                : $"Geometry, water, loads and trial slips are those of \"{Template.Model.Analysis.Name}\" in {Path.GetFileName(Template.File.Path)}. Only its materials were changed.",
            StrengthInCells
                ? "A field of strength is constant in each element."
                : "A field of strength is interpolated between the centroids of the elements, which smooths it slightly.",
        ];

    public static GeoStudioSpec Read(SolverContext context)
    {
        var keys = context.Keys;
        var project = context.ForeignModel as ProjectStudy;
        var template = project is { IsTemplate: true } ? project : null;
        if (
            keys.Text("template") is { } written
            && !(ProjectArchive.Reads(written) && template?.File.Path == context.Files.Locate(written))
        )
            keys.Fault(
                "template",
                ProjectArchive.Reads(written)
                    ? "the fields must be made on the template's own regions, and [section] gives others."
                    : "this is not a GeoStudio project.",
                "Give a .gsz or .xml file, and no other `surface` or `file` in [section]."
            );
        var chosen = keys.Choice("method", Array.ConvertAll(Methods, name => name.ToLowerInvariant()));
        var method = Array.Find(Methods, name => name.Equals(chosen, StringComparison.OrdinalIgnoreCase))
            ?? project?.Model.Analysis switch
            {
                { IsStability: true } own when template is not null || Methods.Contains(own.Method) => own.Method,
                _ => Methods[^1],
            };
        var isCut =
            (template?.Model.Water.Stages.Count > 0 || context.Water.Seepage is not null)
            && context.Soils.Any(s => s.Soil.HasField && s.Soil.RandomProperties.Contains(Property.Permeability));
        var search = template is null ? LemSpec.ReadSearch(keys.Table("search")) : new();
        void Refuse(bool found, string what, string mend)
        {
            if (found)
                keys.Fault("kind", $"{what} cannot be written for GeoStudio.", $"{mend}, or use a built-in solver.");
        }

        foreach (var soil in context.Soils.Select(s => s.Soil))
        {
            Refuse(soil.Ru is not null, $"the ru of {soil.Name}", "Give a water line");
            Refuse(
                soil.Properties.ContainsKey(Property.DryUnitWeight),
                $"the dry unit weight of {soil.Name}",
                "Give `unit_weight`"
            );
            Refuse(soil.Hydraulics is { Bedding: not 0 }, $"the bedding angle of {soil.Name}", "Remove it");
        }

        Refuse(!context.Water.LoadsGround, "standing water with no weight", "Remove `load = false`");
        Refuse(
            search.Circles is not null || search.Lowest is not null,
            "a given circle, or a lowest level,",
            "Give `entry` and `exit`"
        );
        return new(
            method,
            keys.Choice("strength", ["spatial", "cells"], isCut ? "cells" : "spatial") == "cells",
            keys.PlaceOf("kind")
        )
        {
            Template = template,
            Search = search,
        };
    }

    public override IJobFormat Jobs(SlopeModel model) =>
        InputException.Blame(Place, () => new GeoStudioJobs(this, model));
}
