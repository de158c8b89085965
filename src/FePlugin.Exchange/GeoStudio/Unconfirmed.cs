using System.Xml.Linq;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>The spellings that we write and that no real project at hand has.</summary>
internal static class Unconfirmed
{
    /// <summary>Tags under Materials/Material/StressStrain, with what each is for.</summary>
    public static IReadOnlyList<(string Tag, string Purpose)> Tags { get; } =
    [
        ("SlopePhiModel", "a spatial friction angle"),
        ("PhiSpatialFnNum", "a spatial friction angle"),
        ("SlopeWeightModel", "a spatial unit weight"),
        ("WeightSpatialFnNum", "a spatial unit weight"),
        ("SlopeSuctionModel", "suction strength"),
        ("ResidualWCPercent", "suction strength"),
    ];

    /// <summary>What a written project depends on, unless the user's own project already spelt it so.</summary>
    public static IEnumerable<string> In(Project written, Project? template) =>
        Of(written)
            .Except(template is null ? [] : Of(template))
            .GroupBy(found => found.Purpose, found => found.Spelling)
            .Select(group => $"{group.Key} ({string.Join(", ", group)})");

    private static IEnumerable<(string Spelling, string Purpose)> Of(Project project)
    {
        var present = project
            .Root.Items("Materials")
            .SelectMany(material => material.Items("StressStrain"))
            .Select(e => e.Name)
            .ToHashSet();
        foreach (var tag in Tags.Where(tag => present.Contains(XName.Get(tag.Tag))))
            yield return tag;
        if (!project.IsOld && present.Contains("CohesionSpatialFnNum"))
            yield return ("CohesionSpatialFnNum, seen only in the format of 2012", "a spatial cohesion");
        if (
            project
                .Root.Items(Project.BoundaryFunctions)
                .Any(function => new Formula(function, "Function").Name == "Linear")
        )
            yield return ("Linear, seen only in climate functions", "a water level with more than two points");
    }
}
