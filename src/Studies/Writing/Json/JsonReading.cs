using System.Text.Json;

namespace MarkovianRobots;

/// <summary>Reads keys of a result that may be missing, as older results lack some, or null.</summary>
internal static class JsonReading
{
    public static double? OptionalNumber(JsonElement json, string key) => SavedResult.Optional(json, key)?.GetDouble();

    /// <summary>The keys of an object; none if it is missing.</summary>
    public static IEnumerable<string> KeysOf(JsonElement? keyed) =>
        keyed?.EnumerateObject().Select(item => item.Name) ?? [];

    public static int[] WholeNumbers(JsonElement list) =>
        Array.ConvertAll(SavedResult.Numbers(list), value => (int)value);
}
