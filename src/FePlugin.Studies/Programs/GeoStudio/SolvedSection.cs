using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>The section of an analysis in a solved project, for a picture.</summary>
/// <param name="Mesh">The stored mesh, or else one made for the purpose.</param>
/// <param name="Boundary">Its outline.</param>
/// <param name="WaterLine">Its piezometric line, if it has one.</param>
internal sealed record SolvedSection(Mesh Mesh, Boundary Boundary, Profile? WaterLine)
{
    /// <summary>Null if it cannot be drawn, which costs only its picture.</summary>
    public static SolvedSection? Read(string path, string analysis)
    {
        try
        {
            using var archive = ProjectArchive.Open(path);
            var project = archive.Model();
            var model = new ProjectModel(project, project.Find(analysis, new(path), ""));
            var imported = ProjectMesh.Stored(archive, model)
                ?? ProjectMesh.Generate(model, ElementSize.Choose(ProjectMesh.SectionOf(model), [], null));
            return new SolvedSection(imported.Mesh, Boundary.Of(imported.Mesh), model.Water.Line);
        }
        catch (Exception fault) when (fault is InputException or ModelException)
        {
            return null;
        }
    }
}
