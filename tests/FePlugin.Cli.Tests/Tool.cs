using System.Text.Json.Nodes;

namespace FePlugin.Cli.Tests;

/// <summary>Runs `feplugin` in this process.</summary>
internal static class Tool
{
    public static (int ExitCode, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return (
            App.Run(arguments, new(output, error, Interactive: false, Expect.Token)),
            output.ToString(),
            error.ToString()
        );
    }

    /// <summary>Runs a command that must succeed, and returns what it prints.</summary>
    public static string Do(params string[] arguments)
    {
        var (code, output, error) = Run(arguments);
        Assert.True(code == 0, $"exit code {code}: {error}");
        return output;
    }

    /// <summary>Runs a command that must be refused, and returns its one message.</summary>
    public static string Refused(params string[] arguments)
    {
        var (code, output, error) = Run(arguments);
        Assert.True(code == 2 && output.Length == 0, $"exit code {code}: {error}{output}");
        return Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    public static JsonNode Summary(string folder, int scenario = 0) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!["scenarios"]![scenario]!;

    /// <summary>The rows of a table whose fields hold no commas, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        var lines = File.ReadAllLines(path);
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
}
