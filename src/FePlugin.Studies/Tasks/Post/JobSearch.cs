using System.Text.RegularExpressions;
using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Formats;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>A job that `post` is to read.</summary>
/// <param name="Files">Its files.</param>
/// <param name="Deck">The path of its deck: its own, or the only one around.</param>
/// <param name="Realisation">Its number, if FePlugin named it.</param>
internal sealed record FoundJob(JobFiles Files, string? Deck, int? Realisation)
{
    public string Path => System.IO.Path.Combine(Files.Folder, Files.Name);

    /// <summary>Whether it is a GeoStudio project, which is then its only file.</summary>
    public bool IsProject => Files.Paths is [var file] && ProjectArchive.Reads(file);
}

/// <summary>Finds the jobs in the files and folders that a user names.</summary>
internal sealed partial class JobSearch(string output)
{
    private const int Deepest = 8;

    private readonly Dictionary<string, FoundJob> found = [];

    /// <summary>Text files that were passed over, because they hold no displacements.</summary>
    public List<string> PassedOver { get; } = [];

    /// <summary>
    /// The jobs in natural order, so that job 2 comes before job 10. Of several attempts at a realisation, only the
    /// last counts.
    /// </summary>
    public List<FoundJob> In(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            var (folder, name) = (
                Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".",
                Path.GetFileName(path)
            );
            if (Directory.Exists(path))
                Search(path, null, 0);
            else if (
                name.AsSpan().ContainsAny('*', '?')
                && Directory.Exists(folder)
                && Directory.GetFileSystemEntries(folder, name) is [_, ..] matches
            )
                In(matches.Where(match => match != path)); // Windows shells leave wildcards to the program.
            else
                Name(path, folder);
        }

        var jobs = found
            .Values.OrderBy(
                job => Digits().Replace(job.Path, number => number.Value.PadLeft(12, '0')),
                StringComparer.OrdinalIgnoreCase
            )
            .ToList();
        return
        [
            .. jobs.GroupBy(job => Attempt().Replace(job.Files.Folder, "") + "|" + job.Files.Name)
                .Select(attempts => attempts.Last()),
        ];
    }

    private static bool Has(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static int? NumberOf(string name, string folder) =>
        Numbers.TryParse(
            (Ours().Match(name) is { Success: true } own ? own : Ours().Match(Path.GetFileName(folder)))
                .Groups[1]
                .ValueSpan,
            out int realisation
        )
            ? realisation
            : null;

    private static string Head(string path)
    {
        using var stream = TextFile.Open(path);
        var bytes = new byte[Math.Min(stream.Length, 2000)];
        return new TextFile(path, bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]).Text;
    }

    // Of several reports that name one job, each is from another run under that name.
    private static bool IsStray(JobFiles report, string named) =>
        report.Paths.Count == 1
        && !named.Equals(report.Name, StringComparison.OrdinalIgnoreCase)
        && Directory.EnumerateFiles(report.Folder).Where(path => Has(path, ".rpt")).Take(2).Count() == 1
        && JobFiles.Around(Path.Combine(report.Folder, named + ".odb"))[".sta"] is not null;

    private void Name(string path, string folder)
    {
        TextFile.Open(path).Dispose();
        if (ProjectArchive.Reads(path))
        {
            AddProject(path, folder);
            return;
        }

        if (TextFile.SplitSheet(path) is (var workbook, { } sheet))
        {
            Add(new(folder, $"{Path.GetFileNameWithoutExtension(workbook)}#{sheet}", [path]), null);
            return;
        }

        if (!ResultFormats.Reads(path) && !Has(path, [.. JobFiles.Records, ".odb", ".inp"]))
            throw new InputException(
                new(path),
                "FePlugin cannot read results from this kind of file.",
                $"Give a folder, or a file that ends in {Wording.List([.. ResultFormats.Extensions, ".sta", ".odb", ".gsz"], "or")}."
            );

        // The displacements come from the file that is named, if it has any to give.
        var job = JobFiles.Around(path);
        var only = (ResultFormats.Reads(path) && !Has(path, ".dat")) || Has(path, ".odb");
        job = job with
        {
            Paths =
            [
                .. job.Paths.Where(p =>
                    !only || Path.GetFileName(p) == Path.GetFileName(path) || !ResultFormats.Reads(p)
                ),
            ],
        };
        Add(
            job,
            Directory.EnumerateFiles(folder).Where(p => Has(p, ".inp")).Take(2).ToList() is [var deck] ? deck : null
        );
    }

    private void Search(string folder, string? inherited, int depth, bool inRun = false)
    {
        // The tables in the folder of a run are its own outputs.
        inRun |= File.Exists(Path.Combine(folder, Manifest.FileName));
        var options = new EnumerationOptions();
        var projects = Directory
            .EnumerateFiles(folder, "*", options)
            .Where(p => Has(p, ".gsz") || (Has(p, ".xml") && Head(p).Contains("<GSIData", StringComparison.Ordinal)))
            .ToList();
        projects.ForEach(path => AddProject(path, folder));
        var isOurs = inRun || File.Exists(Path.Combine(folder, RunFolder.PostRecord));
        var jobs = Directory
            .EnumerateFiles(folder, "*", options)
            .Where(p =>
                !(inRun && Has(p, ".csv"))
                && !(isOurs && Path.GetFileName(p) is RunFolder.Results or "fields.csv")
                && Path.GetFileName(p) is not ("movement.tsv" or "index.txt")
                && !Path.GetFileName(p).StartsWith("~$", StringComparison.Ordinal)
            )
            .GroupBy(p => Path.GetFileNameWithoutExtension(p), StringComparer.OrdinalIgnoreCase)
            .Select(g => new JobFiles(folder, g.Key, [.. g.Order(StringComparer.Ordinal)]))
            .ToLookup(HasResults);
        var decks = jobs.SelectMany(g => g).Select(job => job[".inp"]).OfType<string>().ToList();
        var shared =
            decks is [var only] ? only
            : decks.Count == 0 ? inherited
            : null;
        foreach (var job in jobs[true])
            Add(job, shared);
        var before = found.Count;
        foreach (
            var inner in Directory
                .EnumerateDirectories(folder, "*", options)
                .Where(d =>
                    depth < Deepest
                    && Path.GetFullPath(d) != Path.GetFullPath(output).TrimEnd('/', '\\')
                    && !(isOurs && Path.GetFileName(d) is "inputs" or "exported")
                    && !(inRun && Path.GetFileName(d).StartsWith("crosscheck-", StringComparison.Ordinal))
                )
        )
        {
            // The results of a bare .xml project lie in folders beside it, each with a copy of the model.
            if (!projects.Exists(p => Has(p, ".xml") && File.Exists(Path.Combine(inner, Path.GetFileName(p)))))
                Search(inner, shared, depth + 1, inRun && Path.GetFileName(inner) != "decks");
        }

        // A deck that was never solved is a job with no result, unless it is only there to give other jobs their mesh.
        var servesOthers = found.Count > before || jobs[true].Any(job => job[".inp"] is null);
        foreach (
            var job in jobs[false]
                .Where(job =>
                    job[".inp"] is { } deck
                    && (Ours().IsMatch(job.Name) || (!servesOthers && Step().IsMatch(TextFile.Read(deck).Text)))
                )
        )
            Add(job, null);
    }

    private bool HasResults(JobFiles job)
    {
        if (
            job.Paths.Any(p => Has(p, ".sta", ".msg", JobFiles.Printed, ".fil", ".fin", ".frd", ".odb", ".dat", ".rpt"))
            || (
                job[".log"] is { } log
                && (job[".inp"] is not null || Head(log).Contains("Abaqus", StringComparison.Ordinal))
            )
        )
            return true;

        // A table with a damaged header is still counted, as unreadable; only notes and other programs' summaries are
        // not jobs.
        var tables = job
            .Paths.Where(ResultFormats.Reads)
            .ToLookup(p =>
                Head(p) is var head
                && !head.StartsWith("scenario,realisation", StringComparison.Ordinal)
                && (!Has(p, ".txt") || head.Length == 0 || head.Count(char.IsAsciiDigit) > head.Length / 5)
            );
        PassedOver.AddRange(tables[false]);
        return tables[true].Any();
    }

    private void AddProject(string path, string folder) =>
        found[Path.GetFullPath(path)] = new(
            new(folder, Path.GetFileName(path), [path]),
            null,
            NumberOf(Path.GetFileNameWithoutExtension(path), folder)
        );

    private void Add(JobFiles job, string? sharedDeck)
    {
        // CAE appends every report to one file, by default abaqus.rpt, so it may hold those of many jobs, or be named
        // after none.
        if (
            job[".rpt"] is { } report
            && job.SharedReport is null
            && ReportReader.Jobs(TextFile.Read(report)) is var names
            && (names.Count > 1 || (names is [var only] && IsStray(job, only)))
        )
        {
            foreach (var named in names.Select(name => JobFiles.Around(Path.Combine(job.Folder, name + ".odb"))))
                Add(
                    named with
                    {
                        Paths = [.. named.Paths.Except([report]), report],
                        SharedReport = report,
                    },
                    sharedDeck
                );
            return;
        }

        var key = Path.GetFullPath(Path.Combine(job.Folder, job.Name));
        if (job.SharedReport is not null || !found.TryGetValue(key, out var earlier))
            found[key] = new(job, job[".inp"] ?? sharedDeck, NumberOf(job.Name, job.Folder));
        else
            found[key] = earlier with
            {
                Files = earlier.Files with { Paths = [.. earlier.Files.Paths.Union(job.Paths)] },
            };
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("^" + JobInputs.Prefix + "([0-9]{6,9})(-try[0-9]+)?$")]
    private static partial Regex Ours();

    [GeneratedRegex("(?<=" + JobInputs.Prefix + "[0-9]{6,9})-try[0-9]+$")]
    private static partial Regex Attempt();

    [GeneratedRegex(@"^\s*\*STEP\b", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Step();
}
