using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// Densities as JSON, which <see cref="DensityJsonReader"/> reads. A key of a stationary density holds its value, and
/// a key of densities at times holds a list with a value for each time.
/// </summary>
internal sealed class DensityJson
{
    private readonly IReadOnlyList<Density> frames;
    private readonly Density first;
    private readonly JsonObject json;

    private DensityJson(IReadOnlyList<Density> frames)
    {
        this.frames = frames;
        first = frames[0];
        json = RunJson.Write(first.Run);
    }

    private string[] Axes => SpaceTime.AxisNames[..first.Binning.Dimension];

    public static JsonObject Write(IReadOnlyList<Density> frames)
    {
        var writer = new DensityJson(frames);
        writer.AddBinsAndTimes();
        writer.AddValues();
        writer.AddWalls();
        writer.AddContrasts();
        writer.AddStates();
        writer.AddCurrents();
        return writer.json;
    }

    private static JsonObject Extremes(Peak peak) =>
        new()
        {
            ["highest"] = Point(peak.Highest),
            ["lowest"] = Point(peak.Lowest),
            ["shared"] = peak.IsShared,
        };

    private static JsonObject Point(Extremum extremum) =>
        new()
        {
            ["position"] = Numbers(extremum.Position),
            ["density"] = Number(extremum.Value),
            ["relative_error"] = Number(extremum.RelativeError),
        };

    /// <summary>An object with a key for each name, whose value follows from the name's index.</summary>
    private static JsonObject ByIndex(string[] names, Func<int, JsonNode?> write) =>
        ByKey(Enumerable.Range(0, names.Length), index => names[index], write);

    private void AddBinsAndTimes()
    {
        json["size"] = Numbers(first.Size);
        json["bins"] = List(first.Bins, count => count);
        if (first.Time is null)
            return;

        json["times"] = EachTime(frame => frame.Time);
        if (first.ErrorEstimate is not null)
            json["error_estimates"] = EachTime(frame => Number(frame.ErrorEstimate));
    }

    private void AddValues()
    {
        json["density"] = BinValues(frame => frame.Means);
        if (first.Errors is not null)
            json["standard_error"] = BinValues(frame => frame.Errors!);
    }

    private void AddWalls()
    {
        if (first.FreeShares is { } shares)
            json["free_share"] = Numbers(shares);
        if (first.WallMasses.Count == 0)
            return;

        JsonObject Masses(Func<Estimate, double> part) =>
            ByKey(first.WallMasses.Keys, wall => wall, wall => EachTime(frame => Number(part(frame.WallMasses[wall]))));

        json["wall_mass"] = Masses(mass => mass.Value);
        if (first.Errors is not null)
            json["wall_mass_error"] = Masses(mass => mass.StandardError);
    }

    /// <summary>All but the extremes are those of the last time.</summary>
    private void AddContrasts()
    {
        var last = frames[^1];
        json["contrast"] = Number(last.Contrast);
        json["deviation"] = Number(last.Deviation);
        if (last.Peak is not { } peak)
            return;

        json["peak_position"] = Numbers(peak.Highest.Position);
        json["peak_contrast"] = Number(peak.Contrast);
        json["extremes"] = EachTime(frame => frame.Peak is null ? null : Extremes(frame.Peak));
    }

    private void AddStates()
    {
        if (first.StateShares is not { } shares)
            return;

        string[] states = [.. shares.Keys];
        JsonObject Shares(Func<Estimate, double> part) =>
            ByIndex(states, state => EachTime(frame => Number(part(frame.StateShares![states[state]]))));

        json["state_share"] = Shares(share => share.Value);
        if (first.Errors is not null)
            json["state_share_error"] = Shares(share => share.StandardError);
        if (first.Components is not null)
            AddComponents(states);
    }

    private void AddComponents(string[] states)
    {
        JsonObject Polarisations(int axis) =>
            ByIndex(states, state => BinValues(frame => frame.Components!.Polarisations[axis][state]));

        json["states"] = ByIndex(states, state => BinValues(frame => frame.Components!.States[state]));
        json["polarisation"] = ByIndex(Axes, Polarisations);
    }

    private void AddCurrents()
    {
        if (first.HasCurrent)
            json["current"] = ByIndex(Axes, axis => BinValues(frame => frame.Currents[axis]));
    }

    private JsonNode? EachTime(Func<Density, JsonNode?> write) =>
        first.Time is null ? write(first) : List(frames, write);

    private JsonNode? BinValues(Func<Density, double[]> valuesOf) => EachTime(frame => Numbers(valuesOf(frame)));
}
