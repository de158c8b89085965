using System.Net;
using System.Text.RegularExpressions;

namespace FePlugin.Cli.Tests;

/// <summary>Opens a page in headless Chromium, and lists what is wrong with it.</summary>
internal static partial class Browser
{
    // A report may run no script, so a page around it does the looking.
    private const string Inspector = """
        <!DOCTYPE html><meta charset="utf-8"><pre id="found">The page did not load.</pre>
        <iframe src="report.html" style="width: 1000px; height: 800px" onload="inspect(this.contentWindow)"></iframe>
        <script>
        function inspect(page) {
          const linked = [...page.document.querySelectorAll('[src], link[href], image, use')].map(node => node.getAttribute('src') ?? node.getAttribute('href') ?? '');
          const faults = [...page.performance.getEntriesByType('resource').map(entry => entry.name), ...linked].filter(to => !/^(data:|#)/.test(to)).map(to => 'request: ' + to);
          page.document.querySelectorAll('details').forEach(part => part.open = true);
          const figures = [...page.document.querySelectorAll('figure')];
          if (figures.length == 0) faults.push('no figures');
          for (const figure of figures) {
            const svg = figure.querySelector('svg'), frame = svg?.getBoundingClientRect();
            if (!svg || frame.height < 40 || svg.querySelectorAll('path, polyline, polygon, rect, line, circle, ellipse').length < 3 || /NaN|Infinity/.test(svg.innerHTML)) {
              faults.push('empty: ' + figure.id);
              continue;
            }
            const labels = [...svg.querySelectorAll('text')].filter(t => t.textContent.trim()).map(t => [t.textContent, t.getBoundingClientRect()]);
            for (const [i, [text, a]] of labels.entries()) {
              if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 3 || a.bottom > frame.bottom + 3) faults.push(`clipped: ${text} in ${figure.id}`);
              for (const [other, b] of labels.slice(0, i))
                if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5) faults.push(`overlap: ${text} and ${other} in ${figure.id}`);
            }
          }
          document.getElementById('found').textContent = faults.join('\n');
        }
        </script>
        """;

    public static List<string> FaultsOf(string folder)
    {
        var page = Path.Combine(folder, "inspector.html");
        File.WriteAllText(page, Inspector);
        var (_, output, log) = Needs.Run(
            Needs.Program("chromium"), "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
            $"--user-data-dir={Path.Combine(folder, "profile")}", "--enable-logging=stderr", "--dump-dom", new Uri(page).AbsoluteUri);
        var found = Found().Match(output);
        Assert.True(found.Success, log);
        return [.. WebUtility.HtmlDecode(found.Groups[1].Value).Split('\n', StringSplitOptions.RemoveEmptyEntries), .. log.Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal))];
    }

    [GeneratedRegex("<pre id=\"found\">(.*?)</pre>", RegexOptions.Singleline)]
    private static partial Regex Found();
}
