using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Formats;

namespace FePlugin.Exchange.Tests.Results;

/// <summary>Files that ABAQUS really wrote, against facts from an independent parser.</summary>
public sealed class SampleResultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("diverged.sta", "diverged", 1, 4, 0.053396)]
    [InlineData("diverged.log", "diverged", 1, 4, 0.053396)]
    [InlineData("diverged_old_exponents.msg", "diverged", 1, 74, 3.79813e-6)]
    [InlineData("completed_but_error_exit.log", "completed", 1, 1076, 0.08)]
    [InlineData("interrupted.sta", "interrupted", 1, 87, 6.90877e-5)]
    [InlineData("gbk_header.sta", "completed", 2, 232, 12)]
    [InlineData("no_verdict.sta", "unknown", 1, 15, 15)]
    [InlineData("nodeprint_2d.log", "completed", 2, 100, 9.9)]
    public void A_job_is_read_with_its_siblings(string file, string outcome, int step, int increments, double time)
    {
        var facts = Inspection.Of(Sample($"runs/{file}"));
        Assert.Equal(
            (outcome, step, increments),
            ((string)facts["outcome"]!, (int)facts["step"]!, (int)facts["increments"]!)
        );
        Expect.Near(time, (double)facts["step_time"]!, 0.01);
    }

    [Theory]
    [InlineData("input_error.log")]
    [InlineData("input_error.dat")]
    public void An_input_error_is_quoted(string file)
    {
        var facts = Inspection.Of(Sample($"runs/{file}"));
        Assert.Equal("input-error", (string?)facts["outcome"]);
        Expect.Says((string)facts["cause"]!, "STATE VARIABLES CAN NOT BE SET EQUAL TO ZERO");
    }

    [Theory]
    [InlineData(".sta", "unknown", 0.053396)]
    [InlineData(".msg", "diverged", 0.05339)]
    public void Only_the_message_file_shows_divergence(string extension, string outcome, double time)
    {
        var facts = Inspection.Of(
            scratch.Write($"JOB{extension.ToUpperInvariant()}", File.ReadAllBytes(Sample($"runs/diverged{extension}")))
        );
        Assert.Equal(outcome, (string?)facts["outcome"]);
        Expect.Near(time, (double)facts["step_time"]!, 0.01);
    }

    [Theory]
    [InlineData("runs/nodeprint_2d.dat", 121, 1.06144, 68, 99)]
    [InlineData("runs/nodeprint_set.dat", 6, 75.3937, 7, 3)]
    [InlineData("fil/discontinuous_numbering_2D.fil", 6, 0.2329372593, 6, 1)]
    [InlineData("fil/quad_CPE4.fil", 4, 0.1633116479, 4, 1)]
    [InlineData("fil/tri_CPE3.fil", 3, 0.1508789062, 3, 1)]
    [InlineData("rpt/u_magnitude.rpt", 19, 0.125, 7, 1)]
    public void The_last_displacements_are_found(string file, int nodes, double largest, int at, int frames)
    {
        var facts = Inspection.Of(Sample(file));
        Assert.Equal(
            (nodes, at, frames, false),
            ((int)facts["nodes"]!, (int)facts["at_node"]!, (int)facts["frames"]!, (bool)facts["truncated"]!)
        );
        Expect.Near(largest, (double)facts["max_displacement"]!, 1e-3);
    }

    [Fact]
    public void Of_appended_reports_only_the_nodal_ones_count() =>
        Assert.Equal(2, ResultFormats.Read(Sample("rpt/appended_blocks.rpt")).Frames.Count);

    [Fact]
    public void A_binary_results_file_is_recognised() =>
        Expect.Says(
            Assert.Throws<InputException>(() => Inspection.Of(Sample("fil/binary.fil"))).Message,
            "binary",
            "ascfil"
        );

    [Fact]
    public void A_results_file_reads_the_same_with_trimmed_lines_and_CRLF()
    {
        var text = string.Concat(File.ReadLines(Sample("fil/quad_CPE4.fil")).Select(line => line.TrimEnd() + "\r\n"));
        Expect.Near(0.1633116479, (double)Inspection.Of(scratch.Write("job.fil", text))["max_displacement"]!, 1e-6);
    }

    [Fact]
    public void A_results_file_cut_anywhere_in_an_increment_gives_none_of_it()
    {
        var bytes = File.ReadAllBytes(Sample("fil/discontinuous_numbering_2D.fil"));
        for (
            var length = bytes.AsSpan().IndexOf("I 42000"u8);
            length < bytes.AsSpan().LastIndexOf("I 42001"u8);
            length += 7
        )
            Assert.True(FilReader.Read(new("job.fil", bytes[..length])) is { Truncated: true, Frames: [] });
    }

    [Fact]
    public void A_printed_table_that_is_cut_short_is_dropped()
    {
        var bytes = File.ReadAllBytes(Sample("runs/nodeprint_2d.dat"));
        Assert.True(
            ResultFormats.Read(scratch.Write("job.dat", bytes[..(bytes.AsSpan().LastIndexOf(" MAXIMUM"u8) - 500)]))
                is { Truncated: true, Frames.Count: 98 }
        );
    }

    private static string Sample(string path) => Needs.Shared($"samples/abaqus/{path}");
}
