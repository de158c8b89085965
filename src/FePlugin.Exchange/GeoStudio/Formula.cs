using System.Xml.Linq;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>A function or a boundary condition, which GeoStudio writes as Name(Key=Value,..).</summary>
internal sealed class Formula
{
    private readonly XElement owner;

    public Formula(XElement owner, string key)
    {
        this.owner = owner;
        var parts = (owner.Text(key) ?? "Undefined()").TrimEnd(')').Split('(', 2);
        Name = parts[0];
        var arguments = parts.Length > 1 ? parts[1].Split(',') : [];
        foreach (var pair in arguments.Select(argument => argument.Split('=', 2)).Where(pair => pair.Length == 2))
            Values[pair[0].Trim()] = pair[1].Trim();
    }

    public string Name { get; }

    public OrderedDictionary<string, string> Values { get; } = [];

    public string? this[string key] => Values.GetValueOrDefault(key) is { Length: > 0 } text ? text : null;

    public double Number(string key) => this[key] is { } text ? owner.Parse(text, key) : 0;

    public override string ToString() =>
        $"{Name}({string.Join(',', Values.Select(pair => $"{pair.Key}={pair.Value}"))})";
}
