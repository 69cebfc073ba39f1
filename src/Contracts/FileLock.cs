namespace CdmaSweep.Contracts;

/// <summary>A lock that the operating system holds, so that it dies with its process and never needs clearing.</summary>
internal static class FileLock
{
    /// <summary>Null if another holds it. Dispose of the stream to let go.</summary>
    public static FileStream? TryTake(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when ((error.HResult & 0xffff) is 11 or 32 or 33 or 35)
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' sharing and lock violations.
            return null;
        }
    }
}
