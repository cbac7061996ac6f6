using System.Text.Json;

namespace MarkovianRobots;

/// <summary>Reads keys of a result that may be missing, as older results lack some, or null.</summary>
internal static class JsonReading
{
    /// <summary>The value of a key; null if the key is missing or holds null.</summary>
    public static JsonElement? Optional(JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    /// <summary>A list of numbers, with NaN for null.</summary>
    public static double[] Numbers(JsonElement list)
    {
        static double Number(JsonElement item) => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble();
        return [.. list.EnumerateArray().Select(Number)];
    }

    /// <summary>The list of texts under a key.</summary>
    public static string[] Texts(JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray().Select(item => item.GetString() ?? "")];

    public static double? OptionalNumber(JsonElement json, string key) => Optional(json, key)?.GetDouble();

    /// <summary>The keys of an object; none if it is missing.</summary>
    public static IEnumerable<string> KeysOf(JsonElement? keyed) =>
        keyed?.EnumerateObject().Select(item => item.Name) ?? [];

    public static int[] WholeNumbers(JsonElement list) => Array.ConvertAll(Numbers(list), value => (int)value);
}
