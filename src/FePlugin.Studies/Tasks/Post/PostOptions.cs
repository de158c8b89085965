using FePlugin.Exchange.Abaqus;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>What `post` may be told about result files that do not say it themselves.</summary>
internal sealed record PostOptions
{
    public Study? Study { get; init; }

    /// <summary>The path of a mesh; a deck gives its ramp too.</summary>
    public string? Mesh { get; init; }

    /// <summary>A ramp that overrides any deck's.</summary>
    public Reduction? Ramp { get; init; }

    public string? Criterion { get; init; }

    /// <summary>The one analysis to read from GeoStudio projects.</summary>
    public string? Analysis { get; init; }

    /// <summary>Metres in one unit of the files.</summary>
    public double? Scale { get; init; }

    public bool ByArea { get; init; } = true;

    public RunOptions Run { get; init; } = new();
}
