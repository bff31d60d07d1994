namespace Cuffless.Monitor.Web;

/// <summary>A request that is not served, with its HTTP status and one line that says why.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}
