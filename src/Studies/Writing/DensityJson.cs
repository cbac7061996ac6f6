using System.Text.Json;
using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// One stationary density, whose lists are flat, or densities at times, with a list for each: as JSON, and back.
/// </summary>
internal static class DensityJson
{
    public static JsonObject Write(IReadOnlyList<Density> frames)
    {
        Density first = frames[0],
            last = frames[^1];
        JsonNode? Each(Func<Density, JsonNode?> write) => first.Time is null ? write(first) : List(frames, write);
        JsonNode? Values(Func<Density, double[]> values) => Each(frame => Numbers(values(frame)));

        var json = Of(first.Run);
        json["size"] = Numbers(first.Size);
        json["bins"] = List(first.Bins, bins => bins);
        if (first.Time is not null)
            json["times"] = Each(frame => frame.Time);
        if (first is { Time: not null, ErrorEstimate: not null })
            json["error_estimates"] = Each(frame => Number(frame.ErrorEstimate));

        json["density"] = Values(frame => frame.Means);
        if (first.Errors is not null)
            json["standard_error"] = Values(frame => frame.Errors!);
        json["contrast"] = Number(last.Contrast);
        json["deviation"] = Number(last.Deviation);
        if (last.Peak is { } peak)
        {
            json["peak_position"] = Numbers(peak.Highest.Position);
            json["peak_contrast"] = Number(peak.Contrast);
            json["extremes"] = Each(frame => frame.Peak is null ? null : Extremes(frame.Peak));
        }

        if (first.StateShares?.Keys is not { } states)
            return json;
        JsonObject ByState(Func<string, int, JsonNode?> write) =>
            Keyed(states.Select((name, i) => (name, write(name, i))));
        json["state_share"] = ByState((name, _) => Each(frame => Number(frame.StateShares![name].Value)));
        if (first.Errors is not null)
            json["state_share_error"] = ByState(
                (name, _) => Each(frame => Number(frame.StateShares![name].StandardError))
            );

        if (first.Components is null)
            return json;
        JsonObject ByAxis(Func<int, JsonNode?> write) =>
            Keyed(first.Bins.Select((_, axis) => (SpaceTime.AxisNames[axis], write(axis))));
        json["states"] = ByState((_, i) => Values(frame => frame.Components!.States[i]));
        json["polarisation"] = ByAxis(axis =>
            ByState((_, i) => Values(frame => frame.Components!.Polarisations[axis][i]))
        );
        json["current"] = ByAxis(axis => Values(frame => frame.Components!.Currents[axis]));
        return json;
    }

    public static Density[] Read(JsonElement json, Study? study, RunRecord run)
    {
        int[] counts = [.. SavedResult.Numbers(json.GetProperty("bins")).Select(bins => (int)bins)];
        var binning = new Binning(SavedResult.Numbers(json.GetProperty("size")), counts);
        double?[] times = SavedResult.Optional(json, "times") is { } list
            ? [.. SavedResult.Numbers(list).Cast<double?>()]
            : [null];
        return [.. times.Select((time, frame) => new Frame(json, binning, time, frame).Read(study, run))];
    }

    private static JsonObject Extremes(Peak peak)
    {
        static JsonObject One(Extremum extremum) =>
            new()
            {
                ["position"] = Numbers(extremum.Position),
                ["density"] = Number(extremum.Value),
                ["relative_error"] = Number(extremum.RelativeError),
            };
        return new()
        {
            ["highest"] = One(peak.Highest),
            ["lowest"] = One(peak.Lowest),
            ["shared"] = peak.IsShared,
        };
    }

    /// <summary>One time's part of each list. Keys that version 1.0 did not write may be missing.</summary>
    private sealed class Frame(JsonElement json, Binning binning, double? time, int index)
    {
        public Density Read(Study? study, RunRecord run) =>
            new(study, binning, Values(json.GetProperty("density")), run)
            {
                Time = time,
                Errors = Optional("standard_error") is { } errors ? Values(errors) : null,
                ErrorEstimate = Optional("error_estimates")?[index].GetDouble(),
                Peak = Optional("extremes") is { } extremes ? ReadPeak(Own(extremes)) : null,
                StateShares = Optional("state_share")?.EnumerateObject().ToDictionary(state => state.Name, ReadShare),
                Components = Optional("states") is { } states ? ReadComponents(states) : null,
            };

        private static Peak ReadPeak(JsonElement peak)
        {
            static Extremum One(JsonElement extremum) =>
                new(
                    SavedResult.Numbers(extremum.GetProperty("position")),
                    SavedResult.Optional(extremum, "density")?.GetDouble() ?? double.NaN,
                    SavedResult.Optional(extremum, "relative_error")?.GetDouble() ?? double.NaN
                );
            return new(
                One(peak.GetProperty("highest")),
                One(peak.GetProperty("lowest")),
                peak.GetProperty("shared").GetBoolean()
            );
        }

        private Estimate ReadShare(JsonProperty state) =>
            new(
                Own(state.Value).GetDouble(),
                Optional("state_share_error") is { } errors ? Own(errors.GetProperty(state.Name)).GetDouble() : 0
            );

        private Components ReadComponents(JsonElement states) =>
            new(
                states.EnumerateObject().Aggregate(Motif.Empty, (motif, state) => motif.State(state.Name)),
                Each(states),
                [.. json.GetProperty("polarisation").EnumerateObject().Select(axis => Each(axis.Value))],
                Each(json.GetProperty("current"))
            );

        private JsonElement? Optional(string key) => SavedResult.Optional(json, key);

        private JsonElement Own(JsonElement values) => time is null ? values : values[index];

        private double[] Values(JsonElement values) =>
            SavedResult.Numbers(Own(values)) is var read && read.Length == binning.Total
                ? read
                : throw new FormatException();

        private double[][] Each(JsonElement keyed) => [.. keyed.EnumerateObject().Select(item => Values(item.Value))];
    }
}
