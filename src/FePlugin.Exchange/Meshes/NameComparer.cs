namespace FePlugin.Exchange.Meshes;

/// <summary>Compares names as ABAQUS does, ignoring letter case and blanks.</summary>
internal sealed class NameComparer : IEqualityComparer<string>
{
    public static NameComparer Instance { get; } = new();

    public bool Equals(string? x, string? y) => string.Equals(Bare(x), Bare(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => StringComparer.OrdinalIgnoreCase.GetHashCode(Bare(obj));

    private static string Bare(string? name) => name?.Replace(" ", "", StringComparison.Ordinal) ?? "";
}
