using System.Buffers;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Refinement;
using CdmaSweep.Contracts.Sweeps;
using Google.Protobuf;

namespace CdmaSweep.Analysis.Results;

/// <summary>
/// A sweep's results, by run. They arrive in any order and may not fit in memory, so they are
/// copied to a scratch file and only their places are kept.
/// </summary>
internal sealed class ResultSet : IDisposable
{
    private readonly Dictionary<RunId, (long Offset, int Length, BasinLabel Basin)> places = [];
    private readonly FileStream scratch;
    private readonly Lazy<Survey> survey;

    /// <param name="sweep">The sweep.</param>
    /// <param name="folder">Where the scratch file goes. Nothing stays there, however the process ends.</param>
    public ResultSet(Sweep sweep, string folder)
    {
        Sweep = sweep;
        survey = new Lazy<Survey>(() => new Survey(sweep, BasinOf));
        string path = Path.Combine(folder, $".scratch-{Guid.NewGuid():N}");
        scratch = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
    }

    public Sweep Sweep { get; }

    /// <summary>Ask for it once all results are in.</summary>
    public Survey Survey => survey.Value;

    public double[] Times => Sweep.Context.Times;

    /// <summary>Of two results for one run the first counts, unless it is a failure.</summary>
    public void Add(ResultsStored batch)
    {
        if (batch.Numerics != Versions.Numerics)
            return;
        var bytes = new ArrayBufferWriter<byte>();
        long start = scratch.Position;
        foreach (var result in batch.Results)
        {
            if (places.TryGetValue(RunId.Of(result), out var known) && known.Basin != BasinLabel.Failed)
                continue;
            int offset = bytes.WrittenCount;
            result.WriteTo(bytes);
            places[RunId.Of(result)] = (start + offset, bytes.WrittenCount - offset, result.Basin);
        }

        scratch.Write(bytes.WrittenSpan);
    }

    public BasinLabel BasinOf(Run run) => places.GetValueOrDefault(Sweep.Context.IdOf(run)).Basin;

    public RunResult? Find(Run run)
    {
        if (!places.TryGetValue(Sweep.Context.IdOf(run), out var place))
            return null;
        byte[] bytes = new byte[place.Length];
        return RandomAccess.Read(scratch.SafeFileHandle, bytes, place.Offset) == bytes.Length
            ? RunResult.Parser.ParseFrom(bytes)
            : throw new EndOfStreamException("The scratch file was cut short.");
    }

    public IEnumerable<(Run Run, RunResult Result)> At(Point point)
    {
        foreach (var run in Sweep.RunsAt(point))
        {
            if (Find(run) is { } result)
                yield return (run, result);
        }
    }

    public PointSummary Summarise(Point point)
    {
        var summary = new PointSummary(point, Times);
        foreach (var (_, result) in At(point))
            summary.Add(result);
        return summary;
    }

    public void Dispose() => scratch.Dispose();
}
