using System.Runtime.InteropServices;
using System.Text.Json;
using Cuffless.Monitor.Streams;

namespace Cuffless.Monitor.Sources;

/// <summary>One message of a device. Signal 0 is the ECG and 1 the PPG. It is filled anew for each message.</summary>
internal sealed class DeviceMessage
{
    private const double LargestNumber = 1e15;

    private readonly List<double>[] _samples = [[], []];

    /// <summary>The device's own count of each signal's first sample, where it gives one.</summary>
    public long?[] From { get; } = new long?[2];

    public BloodPressure? Cuff { get; private set; }

    public bool IsEnd { get; private set; }

    public ReadOnlySpan<double> this[int signal] => CollectionsMarshal.AsSpan(_samples[signal]);

    /// <exception cref="InputException">It is no message of a device.</exception>
    public void Read(ReadOnlyMemory<byte> text)
    {
        Array.ForEach(_samples, samples => samples.Clear());
        (From[0], From[1], Cuff, IsEnd) = (null, null, null, false);
        try
        {
            using var document = JsonDocument.Parse(text);
            foreach (var member in document.RootElement.EnumerateObject())
                Read(member);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                """The message is unreadable. Send JSON such as {"ecg": [0.1, null], "ppg": [512, 514]}.""", fault);
        }
    }

    private void Read(JsonProperty member)
    {
        for (var signal = 0; signal < _samples.Length; signal++)
        {
            if (member.NameEquals(StreamRates.Names[signal]))
            {
                foreach (var item in member.Value.EnumerateArray())
                {
                    var sample = item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble();
                    _samples[signal].Add(Math.Abs(sample) < LargestNumber ? sample : double.NaN);
                }
            }
            else if (member.NameEquals(signal == 0 ? "ecg_from" : "ppg_from"))
            {
                From[signal] = member.Value.GetInt64() is var from and >= 0 and < (long)LargestNumber
                    ? from : throw new FormatException();
            }
        }

        if (member.NameEquals("cuff"))
            Cuff = Json.ReadPressure(member.Value);
        else if (member.NameEquals("end"))
            IsEnd = member.Value.GetBoolean();
    }
}
