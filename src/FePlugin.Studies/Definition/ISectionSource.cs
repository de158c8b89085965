using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Studies.Definition;

/// <summary>A file that gives the shapes of the soils, and leaves the meshing to us.</summary>
internal interface ISectionSource
{
    /// <summary>The file's name and how it was read, for the summary of a study.</summary>
    string Description { get; }

    /// <summary>The section in metres, with one of the scenario's soils in each region.</summary>
    Section Build(Scenario scenario, List<Notice> warnings);

    /// <summary>Where a point of the section lies in the file's own coordinates.</summary>
    Point ToFile(Point metres);
}
