using System.Text.RegularExpressions;
using FePlugin.Exchange;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FePlugin.Studies.Settings;

/// <summary>Reads TOML into settings that remember their lines.</summary>
internal sealed partial class TomlReader(string source, bool numberLines)
{
    private const int DeepestNesting = 32;

    // The tables that have had a heading, and the values that were written after a key. No heading may open them again.
    private readonly HashSet<object> headed = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> inline = new(ReferenceEqualityComparer.Instance);

    public static TableSetting Read(TextFile file) =>
        file.Bytes.Length > Limits.StudyBytes
            ? throw Limits.Passed(
                new(file.Path),
                "bytes in the study",
                Limits.StudyBytes,
                "Check that it is the right file, and give long lines and series as tables."
            )
            : new TomlReader(file.Path, numberLines: true).Parse(string.Join('\n', file.Lines()));

    /// <summary>Reads the KEY=VALUE of a `--set` flag. A value that is not TOML is taken as a string.</summary>
    public static Assignment ReadAssignment(string assignment)
    {
        var place = new Place($"--set {assignment}");
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } text])
            throw new InputException(
                place,
                "This is not KEY=VALUE.",
                "Write, for example, --set sampling.samples=200."
            );
        try
        {
            var reader = new TomlReader(place.Source, numberLines: false);
            return new(SplitKey(key, place), reader.Parse($"value = {text}").Entries["value"]);
        }
        catch (InputException) when (text[0] is not ('[' or '{' or '"' or '\''))
        {
            return new(SplitKey(key, place), new TextSetting(place, text));
        }
    }

    /// <summary>The parts of a dotted key; a part that holds a dot is quoted.</summary>
    public static string[] SplitKey(string key, Place place) =>
        DottedKey().Match(key) is { Success: true } match && match.Groups["part"].Captures.Count <= DeepestNesting
            ? [.. match.Groups["part"].Captures.Select(c => c.Value.Trim())]
            : throw new InputException(
                place,
                $"`{key}` is not a key.",
                "Join its parts with dots, as in soils.clay.cohesion.mean."
            );

    [GeneratedRegex("""^(?:(?:"(?<part>[^"]+)"|'(?<part>[^']+)'|(?<part>[^."']+))(?:\.(?!$)|$))+$""")]
    private static partial Regex DottedKey();

    private static string[] Parts(KeySyntax key) => [Name(key.Key), .. key.DotKeys.Select(part => Name(part.Key))];

    private static string Name(SyntaxNode? key) =>
        (key is StringValueSyntax quoted ? quoted.Value : (key as BareKeySyntax)?.Key?.Text) ?? "";

    private static int DeepestBrackets(string text)
    {
        var depth = 0;
        var deepest = 0;
        foreach (var c in text)
        {
            if (c is '[' or '{')
                depth++;
            else if (c is ']' or '}' && depth > 0)
                depth--;
            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    private TableSetting Parse(string typed)
    {
        var text = TomlTidier.Tidy(typed);

        // The parser recurses, so a file of nothing but opening brackets would overflow the stack.
        if (DeepestBrackets(text) > 4 * DeepestNesting)
            throw new InputException(
                new(source),
                "Brackets are opened far more often than they are closed.",
                "Close each [ and {."
            );

        // The parser's own check for repeats confuses the tables of a [[list]], so they are looked for here.
        var document = SyntaxParser.Parse(text + "\n", source, validate: false);
        if (
            document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Start.Offset) is
            { } error
        )
        {
            var lines = text.Split('\n');
            var line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            var (problem, mend) = TomlAdvice.For(lines[line], error.Message);
            throw new InputException(new(source, numberLines ? line + 1 : 0), problem, mend);
        }

        var root = new TableSetting(new(source), []);
        AddAll(root, document.KeyValues);
        foreach (var header in document.Tables)
            AddAll(Open(root, header), header.Items);
        return root;
    }

    /// <summary>The table that a heading starts.</summary>
    private TableSetting Open(TableSetting root, TableSyntaxBase header)
    {
        var path = Parts(header.Name!);
        var place = At(header.Name!);
        var parent = Descend(root, path[..^1], place);
        var present = parent.Entries.GetValueOrDefault(path[^1]);
        var isList = header is TableArraySyntax;
        var isFree = isList
            ? present is null || (present is ListSetting && !inline.Contains(present))
            : present is null || (present is TableSetting && !inline.Contains(present) && !headed.Contains(present));
        if (!isFree)
            throw Repeat(place, path);
        if (isList)
        {
            parent.Entries.TryAdd(path[^1], new ListSetting(place, []));
            ((ListSetting)parent.Entries[path[^1]]).Items.Add(new TableSetting(place, []));
        }

        var table = Descend(root, path, place);
        headed.Add(table);
        return table;
    }

    private static InputException Repeat(Place place, string[] path) =>
        new(
            place,
            $"`{string.Join('.', path.Select(TableSetting.Spell))}` cannot be read: "
                + "it repeats an earlier key or heading.",
            "Keep one of the two."
        );

    private Place At(SyntaxNode node) => new(source, numberLines ? node.Span.Start.Line + 1 : 0);

    private static TableSetting Descend(TableSetting table, string[] path, Place place)
    {
        foreach (var key in path)
        {
            table.Entries.TryAdd(key, new TableSetting(place, []));
            table = table.Entries[key] switch
            {
                TableSetting inner => inner,
                ListSetting { Items: [.., TableSetting last] } => last,
                _ => throw new InputException(place, $"`{key}` already has a value.", "Give it only once."),
            };
        }

        return table;
    }

    private TableSetting AddAll(TableSetting table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (path, place) = (Parts(pair.Key!), At(pair.Key!));
            var value = Convert(pair.Value, place);
            if (!Descend(table, path[..^1], place).Entries.TryAdd(path[^1], value))
                throw Repeat(place, path);
            inline.Add(value);
        }

        return table;
    }

    private Setting Convert(ValueSyntax? value, Place place) =>
        value switch
        {
            IntegerValueSyntax whole => new NumberSetting(place, whole.Value, whole.Value),
            FloatValueSyntax number => new NumberSetting(place, number.Value),
            StringValueSyntax text => new TextSetting(place, text.Value ?? ""),
            BooleanValueSyntax flag => new FlagSetting(place, flag.Value),
            ArraySyntax list => new ListSetting(
                place,
                [.. list.Items.Select(item => Convert(item.Value, At(item.Value!)))]
            ),
            InlineTableSyntax table => AddAll(new(place, []), table.Items.Select(item => item.KeyValue!)),
            _ => new TextSetting(place, value?.ToString().Trim() ?? ""),
        };
}
