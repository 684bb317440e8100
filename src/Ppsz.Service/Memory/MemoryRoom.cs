namespace Ppsz.Service.Memory;

/// <summary>
/// Shares this process's heap among its searches. Each holds a place of the size that it needs, and a search is taken
/// only if its place fits beside the others. An idle process takes any search, so that none waits for ever.
/// </summary>
/// <remarks>
/// What a large upload needs shows only as it is read, so its place has no size. A full heap strikes whoever allocates
/// next, and so says that something is too large only if it <see cref="Place.IsAlone"/>.
/// </remarks>
/// <param name="heapBytes">The machine's memory, or less under a container's limit or a heap limit.</param>
internal sealed class MemoryRoom(long heapBytes)
{
    private const long ServiceBytes = 48 << 20;

    /// <summary>How long a full heap may take to be noticed, in which time its cause may have left.</summary>
    private const long BlameMilliseconds = 5_000;

    /// <summary>How long a search that has run out of memory is safe from uploads, so that it gets somewhere.</summary>
    private const long ShelterMilliseconds = 15_000;

    private readonly List<Place> places = [];
    private long shelteredUntil;
    private long uploadBlamedUntil;

    /// <summary>What is left for searches after the service's own needs and a tenth for garbage.</summary>
    public long Bytes { get; } = Math.Max(heapBytes / 4, (heapBytes / 10 * 9) - ServiceBytes);

    /// <summary>The largest need that would get a place now; negative if the searches have outgrown the room.</summary>
    public long Free
    {
        get
        {
            lock (places)
            {
                return places.Sum(place => place.Bytes) is > 0 and var taken ? Bytes - taken : long.MaxValue;
            }
        }
    }

    public Place? TryTake(long need)
    {
        lock (places)
        {
            if (need > Free)
            {
                return null;
            }

            places.Add(new Place(this, Math.Min(need, Bytes)));
            return places[^1];
        }
    }

    public Place? TryTakeForUpload()
    {
        lock (places)
        {
            if (Environment.TickCount64 < shelteredUntil)
            {
                return null;
            }

            places.Add(new Place(this, bytes: 0));
            return places[^1];
        }
    }

    /// <summary>Keeps further uploads out for a while, if one may have been what filled the heap.</summary>
    public void ShelterFromUploads()
    {
        lock (places)
        {
            var now = Environment.TickCount64;
            if (places.Exists(place => place.Bytes == 0) || now < uploadBlamedUntil)
            {
                shelteredUntil = now + ShelterMilliseconds;
            }
        }
    }

    internal sealed class Place(MemoryRoom room, long bytes) : IDisposable
    {
        private long accompaniedUntil;

        public long Bytes { get; private set; } = bytes;

        /// <summary>Whether no other search or upload is here, or has just left.</summary>
        public bool IsAlone
        {
            get
            {
                lock (room.places)
                {
                    return room.places.Count == 1 && Environment.TickCount64 >= accompaniedUntil;
                }
            }
        }

        /// <summary>Whether nothing else can be to blame if its search finds the heap full.</summary>
        public bool IsWholeRoom => Bytes == room.Bytes && IsAlone;

        /// <summary>Follows a search that has grown. False means that it no longer fits beside the others.</summary>
        public bool TryGrowTo(long need)
        {
            lock (room.places)
            {
                var before = Bytes;
                Bytes = Math.Clamp(need, Bytes, room.Bytes);
                return Bytes == before || room.Free >= 0;
            }
        }

        public void Dispose()
        {
            lock (room.places)
            {
                var blamedUntil = Environment.TickCount64 + BlameMilliseconds;
                room.places.Remove(this);
                foreach (var other in room.places)
                {
                    other.accompaniedUntil = blamedUntil;
                }

                room.uploadBlamedUntil = Bytes == 0 ? blamedUntil : room.uploadBlamedUntil;
            }
        }
    }
}
