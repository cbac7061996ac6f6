using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>One method's densities or exits as JSON, and back. A method that gave no answer is null.</summary>
internal static class AnswerJson
{
    public static JsonObject? Write(Answer? answer)
    {
        if (answer is null)
            return null;
        return answer.Exits is { } exits ? ExitsJson.Write(exits) : DensityJson.Write(answer.Densities);
    }

    public static Answer? Read(JsonElement? json, Study? study)
    {
        if (json is not { } answer)
            return null;

        bool hasDensities = answer.TryGetProperty("density", out _);
        return hasDensities ? new(DensityJsonReader.Read(answer, study)) : new(ExitsJsonReader.Read(answer, study));
    }
}
