using System.Net;
using System.Text.RegularExpressions;

namespace FePlugin.Cli.Tests;

/// <summary>Opens pages in headless Chromium, and lists what is wrong with them on screen and on paper.</summary>
internal static partial class Browser
{
    // A report may run no script, so a page around it does the looking.
    private const string Inspector = """
        <!DOCTYPE html><meta charset="utf-8"><pre id="found">A page did not load.</pre>
        <body onload="document.getElementById('found').textContent = [...document.querySelectorAll('iframe')].flatMap(inspect).join('\n')">
        <script>
        function inspect(frame) {
          const page = frame.contentWindow, root = page.document.documentElement;
          const linked = [...root.querySelectorAll('[src], link[href], image, use')].map(node => node.getAttribute('src') ?? node.getAttribute('href') ?? '');
          const faults = [...page.performance.getEntriesByType('resource').map(entry => entry.name), ...linked].filter(to => !/^(data:|#)/.test(to)).map(to => 'request: ' + to);
          if (root.localName == 'svg') return [...faults, ...flaws(root, frame.getAttribute('src'))];
          const folded = [...root.querySelectorAll('details')], figures = [...root.querySelectorAll('figure')];
          folded.forEach(part => part.open = true);
          if (figures.length == 0 && !frame.src.includes('?bare')) faults.push('no figures');
          faults.push(...figures.flatMap(figure => flaws(figure.querySelector('svg'), figure.id)));
          if (root.scrollWidth > root.clientWidth) faults.push('wider than the window');

          // As on paper: the width of A4 within its margins, the rules for print, and nothing unfolded.
          folded.forEach(part => part.open = false);
          frame.style.width = '700px';
          for (const sheet of page.document.querySelectorAll('style'))
            for (const rule of sheet.sheet.cssRules) if (rule.media?.mediaText == 'print') rule.media.mediaText = 'all';
          faults.push(...folded.filter(part => !part.lastElementChild.checkVisibility()).map(part => 'not printed: ' + part.firstElementChild.textContent));
          if (root.scrollWidth > root.clientWidth) faults.push('wider than the paper');
          return faults;
        }

        function flaws(svg, name) {
          // A chart's data are clipped to its axes. So are its grid and rules, which alone are one pixel wide.
          const frame = svg?.getBoundingClientRect(), faults = [];
          const axes = svg?.querySelector('clipPath rect:not([x="0"])')?.outerHTML;
          const shapes = !svg?.querySelector('clipPath') ? svg?.querySelectorAll('path') : [...svg.querySelectorAll('clipPath')].filter(clip => clip.firstElementChild.outerHTML == axes)
            .flatMap(clip => [...svg.querySelectorAll(`[clip-path="url(#${clip.id})"] > *`)]).filter(shape => !/stroke-width:1(;|$)/.test(shape.getAttribute('style')));
          if (!svg || frame.height < 40 || shapes.length == 0 || /NaN|Infinity/.test(svg.innerHTML)) return ['empty: ' + name];
          const labels = [...svg.querySelectorAll('text')].filter(t => t.textContent.trim()).map(t => [t.textContent, t.getBoundingClientRect()]);
          for (const [i, [text, a]] of labels.entries()) {
            if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 3 || a.bottom > frame.bottom + 3) faults.push(`clipped: ${text} in ${name}`);
            for (const [other, b] of labels.slice(0, i))
              if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5) faults.push(`overlap: ${text} and ${other} in ${name}`);
          }
          return faults;
        }
        </script>
        """;

    /// <summary>
    /// Opens reports and drawings, given by their paths within a folder. A report that should have no figures ends in
    /// `?bare`.
    /// </summary>
    public static List<string> FaultsOf(string folder, params string[] pages)
    {
        var page = Path.Combine(folder, "inspector.html");
        File.WriteAllText(
            page,
            Inspector
                + string.Concat(
                    pages.Select(name => $"<iframe src='{name}' style='width: 1000px; height: 800px'></iframe>")
                )
        );
        var (_, output, log) = Needs.Run(
            Needs.Program("chromium"),
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            $"--user-data-dir={Path.Combine(folder, "profile")}",
            "--enable-logging=stderr",
            "--dump-dom",
            new Uri(page).AbsoluteUri
        );
        var found = Found().Match(output);
        Assert.True(found.Success, log);
        return
        [
            .. WebUtility.HtmlDecode(found.Groups[1].Value).Split('\n', StringSplitOptions.RemoveEmptyEntries),
            .. log.Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal)),
        ];
    }

    [GeneratedRegex("<pre id=\"found\">(.*?)</pre>", RegexOptions.Singleline)]
    private static partial Regex Found();
}
