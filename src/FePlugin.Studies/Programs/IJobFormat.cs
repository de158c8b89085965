using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs;

/// <summary>
/// How one external program's jobs are written, started and read, for one model. Several threads may use it at once.
/// </summary>
internal interface IJobFormat
{
    /// <summary>The extension of a job's input file.</summary>
    string Extension { get; }

    IReadOnlyList<Notice> Warnings { get; }

    /// <summary>Other files that every job needs, by their paths from its folder.</summary>
    IReadOnlyDictionary<string, byte[]> Companions { get; }

    byte[] Input(Realisation realisation);

    /// <summary>The same, for a file that is to have this name before its extension.</summary>
    byte[] Input(Realisation realisation, string name) => Input(realisation);

    /// <exception cref="Exchange.InputException">The program would reject this input.</exception>
    void Check(byte[] input);

    IEnumerable<string> Arguments(string job, int cpus);

    Outcome Read(Realisation realisation, string folder, string job);

    /// <summary>
    /// Deletes the large files of a job that has its result, unless they are to be kept, and saves what pictures need.
    /// </summary>
    void Tidy(Outcome outcome, string folder, string job, bool keep);

    /// <summary>A finished job's outcome with its movement; null if that was not saved.</summary>
    Outcome? Recall(Outcome stored, Realisation realisation, string folder);
}
