namespace Ppsz.Service.Storage;

/// <summary>Wakes a worker of this process that has a ticket and has run out of work.</summary>
internal sealed class WorkNotifications
{
    private readonly object gate = new();
    private long sent;
    private int listeners;

    /// <summary>How many of the listeners have been woken and have not left yet.</summary>
    private int woken;

    /// <summary>A worker reads this before it looks for work, so that it misses none while it looks.</summary>
    public long Sent => Volatile.Read(ref sent);

    /// <summary>Notifies one waiting worker, and returns whether there was one.</summary>
    public bool Send()
    {
        lock (gate)
        {
            sent++;
            if (woken == listeners)
            {
                return false;
            }

            woken++;
            Monitor.Pulse(gate);
            return true;
        }
    }

    /// <summary>Returns whether any was sent since <see cref="Sent"/> was <paramref name="seen"/>.</summary>
    public bool Wait(long seen, TimeSpan time)
    {
        lock (gate)
        {
            if (sent == seen)
            {
                listeners++;
                Monitor.Wait(gate, time);
                listeners--;
                woken = Math.Max(0, woken - 1);
            }

            return sent != seen;
        }
    }
}
