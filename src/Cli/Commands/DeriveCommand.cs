using System.CommandLine;

namespace MarkovianRobots;

internal sealed class DeriveCommand()
    : ToolCommand("derive", "Give the drift and the diffusion in closed form, and say what the motif does.")
{
    public override Option[] Options(Flags flags) => [flags.At, flags.MotionFrameTime];

    public override Report Run(Call call)
    {
        var study = call.Study();
        call.WarnAbout(study);
        call.PrepareOutput();

        var reduction = study.Reduce();
        var fieldValues = call.ValuesOfFields(study.Fields.Names);
        if (call.Number(call.Flags.MotionFrameTime) is { } frameTime)
            return ReductionReport.WithMotion(reduction, fieldValues, frameTime, call.Cancellation);
        return reduction.ReportAt(fieldValues);
    }
}
