using System.Runtime.InteropServices;
using System.Text;
using FePlugin.Cli;
using FePlugin.Cli.Printing;

StartUp.CompileAhead(args);

// Windows consoles start in a legacy code page, which has neither β nor Chinese soil names.
Console.OutputEncoding = new UTF8Encoding(false);
using var interruption = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl-C ends the work in order; a second one kills.
    press.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
};

// A batch system ends a job with SIGTERM, and external solvers must not outlive it.
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});
return App.Run(
    args,
    new Terminal(Console.Out, Console.Error, Interactive: !Console.IsErrorRedirected, interruption.Token)
);
