using System.Text.Json;
using static MarkovianRobots.JsonReading;

namespace MarkovianRobots;

/// <summary>
/// Reads what <see cref="DensityJson"/> writes; an instance reads one time's part of each key. Keys that version 1.0
/// did not write may be missing.
/// </summary>
/// <param name="json">The object that holds all times.</param>
/// <param name="binning">The bins.</param>
/// <param name="time">The time, or null for a stationary density.</param>
/// <param name="frame">The time's place in the lists.</param>
internal sealed class DensityJsonReader(JsonElement json, Binning binning, double? time, int frame)
{
    /// <summary>The stationary density, or one density for each time.</summary>
    public static Density[] Read(JsonElement json, Study? study)
    {
        var run = RunJson.Read(json);
        int[] counts = WholeNumbers(json.GetProperty("bins"));
        var binning = new Binning(JsonReading.Numbers(json.GetProperty("size")), counts);
        Density ReadAt(double? time, int frame) =>
            new DensityJsonReader(json, binning, time, frame).ReadDensity(study, run);

        if (JsonReading.Optional(json, "times") is not { } times)
            return [ReadAt(time: null, frame: 0)];
        return [.. JsonReading.Numbers(times).Select((time, frame) => ReadAt(time, frame))];
    }

    private static Peak ReadPeak(JsonElement peak)
    {
        var highest = ReadExtremum(peak.GetProperty("highest"));
        var lowest = ReadExtremum(peak.GetProperty("lowest"));
        return new(highest, lowest, peak.GetProperty("shared").GetBoolean());
    }

    private static Extremum ReadExtremum(JsonElement extremum) =>
        new(
            JsonReading.Numbers(extremum.GetProperty("position")),
            OptionalNumber(extremum, "density") ?? double.NaN,
            OptionalNumber(extremum, "relative_error") ?? double.NaN
        );

    private Density ReadDensity(Study? study, RunRecord run) =>
        new(study, binning, BinValues(json.GetProperty("density")), run)
        {
            Time = time,
            Errors = Optional("standard_error") is { } errors ? BinValues(errors) : null,
            ErrorEstimate = Optional("error_estimates")?[frame].GetDouble(),
            Peak = Optional("extremes") is { } extremes ? ReadPeak(AtThisTime(extremes)) : null,
            StateShares = Shares("state_share"),
            WallMasses = Shares("wall_mass") ?? [],
            FreeShares = Optional("free_share") is { } shares ? OnePerBin(shares) : null,
            Components = Optional("states") is { } states ? ReadComponents(states) : null,
            ReducedCurrents =
                Optional("states") is null && Optional("current") is { } axes ? BinValuesByKey(axes) : null,
        };

    /// <summary>The shares by name under a key, with any standard errors; null if there is no such key.</summary>
    private Dictionary<string, Estimate>? Shares(string key)
    {
        Estimate Read(JsonProperty share)
        {
            double error = Optional($"{key}_error") is { } errors
                ? AtThisTime(errors.GetProperty(share.Name)).GetDouble()
                : 0;
            return new(AtThisTime(share.Value).GetDouble(), error);
        }
        return Optional(key)?.EnumerateObject().ToDictionary(share => share.Name, Read);
    }

    private Components ReadComponents(JsonElement states)
    {
        // The components need only the names of the states, which are there even if the study is lost.
        var motif = Motif.Empty;
        foreach (string state in KeysOf(states))
            motif = motif.State(state);

        double[][] densities = BinValuesByKey(states);
        var polarisations = json.GetProperty("polarisation")
            .EnumerateObject()
            .Select(axis => BinValuesByKey(axis.Value));
        return new(motif, densities, [.. polarisations], BinValuesByKey(json.GetProperty("current")));
    }

    private JsonElement? Optional(string key) => JsonReading.Optional(json, key);

    private JsonElement AtThisTime(JsonElement value) => time is null ? value : value[frame];

    private double[] BinValues(JsonElement value) => OnePerBin(AtThisTime(value));

    private double[] OnePerBin(JsonElement list)
    {
        double[] values = JsonReading.Numbers(list);
        if (values.Length != binning.Total)
            throw new FormatException();
        return values;
    }

    private double[][] BinValuesByKey(JsonElement keyed) =>
        [.. keyed.EnumerateObject().Select(item => BinValues(item.Value))];
}
