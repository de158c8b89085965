using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Tests;

/// <summary>Studies written in a line or two, and solved in memory.</summary>
internal static class Slopes
{
    /// <summary>
    /// Griffiths and Lane's 2:1 slope: with no foundation, on half its height, and on its whole height.
    /// </summary>
    public const string Bare = "[[0,10],[12,10],[32,0]]",
        Founded = "[[0,15],[12,15],[32,5],[52,5]]",
        Deep = "[[0,20],[20,20],[40,10],[60,10]]";

    public static string Section(string surface, double firmBase = 0) =>
        Invariant($"[section]\nsurface = {surface}\nbase = {firmBase}\n");

    public static string Soil(string name, double weight, object cohesion, object friction, string more = "") =>
        Invariant($"[soils.{name}]\nunit_weight = {weight}\ncohesion = {cohesion}\nfriction = {friction}\n{more}\n");

    public static string Line(object level) => Invariant($"[water]\nmodel = \"line\"\nline = {level}\n");

    public static Study Load(string toml, params string[] overrides) =>
        Study.Load("study.toml", overrides, (path, askedAt) =>
            path == "study.toml" ? new(path, Encoding.UTF8.GetBytes(toml)) : TextFile.Read(path, askedAt)
        );

    public static Outcome AtMeans(string toml, params string[] overrides)
    {
        var prepared = new PreparedScenario(Load(toml, overrides).Scenarios[0]);
        return prepared.Solver.Recall(new(0, Status.Ok), prepared.Model.Ground.AtMeans)!;
    }
}
