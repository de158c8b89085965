using System.ComponentModel;
using System.Diagnostics;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Printing;

/// <summary>Tells the user where a report or a drawing is, and opens it if asked.</summary>
internal static class Viewer
{
    // Over ssh, xdg-open would print its search for a browser after we have ended, or start one in the terminal.
    private static bool HasScreen =>
        !OperatingSystem.IsLinux()
        || Array.Exists(["DISPLAY", "WAYLAND_DISPLAY", "BROWSER", "WSL_DISTRO_NAME"], name =>
            Environment.GetEnvironmentVariable(name) is [_, ..]
        );

    public static void PresentReport(Terminal terminal, string folder, bool open) =>
        Present(terminal, "Report", Path.Combine(folder, RunFolder.Report), open);

    public static void Present(Terminal terminal, string label, string path, bool open)
    {
        path = Path.GetFullPath(path);
        terminal.Say($"{label}: {path}");
        if (open && !(HasScreen && Start(path)))
            terminal.Note("note: no browser could be started; open the file by hand.");
    }

    private static bool Start(string path)
    {
        try
        {
            using var browser = Process.Start(new ProcessStartInfo(path) { UseShellExecute = true });
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
