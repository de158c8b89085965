using System.Text;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Soils;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>The study that `init` writes for a GeoStudio project.</summary>
internal static class ProjectStarter
{
    /// <summary>
    /// A study of the project's first stability analysis, with the keys that would make it random as comments.
    /// </summary>
    /// <param name="path">The project.</param>
    /// <param name="written">Its path as the study is to spell it.</param>
    public static string Study(string path, string written)
    {
        using var archive = ProjectArchive.Open(path);
        var project = archive.Model();
        var analysis = project.Analyses.OrderBy(a => !a.IsStability).ThenBy(a => !a.IsSeepage).FirstOrDefault()
            ?? project.Find(null, new(path), "");
        static TextSetting Quoted(string text) => new(default, text);
        var text = new StringBuilder(
            $"format = 1\ntitle = {Quoted(Path.GetFileNameWithoutExtension(path))}\n\n[section]\nfile = {Quoted(written)}\nanalysis = {Quoted(analysis.Name)}\n"
        );
        text.AppendJoin(
            "",
            project
                .Analyses.Where(other => other != analysis && other.IsStability)
                .Select(other => $"# analysis = {Quoted(other.Name)}\n")
        );
        text.Append(
            "\n# The soils, water, method and trial circles are the project's. A key given here overrides them, in m, kPa and kN/m³.\n"
        );
        foreach (var soil in new ProjectModel(project, analysis).Soils)
        {
            text.Append(Invariant($"\n[soils.{TableSetting.Spell(soil.Name)}]\n"));
            foreach (var (property, value) in soil.Values.Where(v => v.Key != Property.UnitWeight && v.Value > 0))
                text.Append(
                    Invariant(
                        $"# {property.Key} = {{ cov = {(property == Property.Friction ? 0.1 : 0.3)} }}   # about the project's {value:G4} {property.Unit}\n"
                    )
                );
            text.Append("# correlation = { model = \"exponential\", fluctuation = [20, 2] }\n");
        }

        return text.Append("\n# [solver]\n# kind = \"geostudio\"   # to have GeoStudio solve each realisation\n")
            .ToString();
    }
}
