namespace MarkovianRobots.Tests;

public class MpiLaunchTests
{
    /// <summary>The launch in an environment given as "NAME=VALUE NAME=VALUE".</summary>
    private static MpiLaunch Launch(string environment)
    {
        var settings = environment.Split(' ').Select(setting => setting.Split('='));
        var variables = settings.ToDictionary(parts => parts[0], parts => parts[1]);
        return MpiLaunch.From(variables.GetValueOrDefault);
    }

    [TestCase("SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=4 SLURM_PROCID=0")]
    [TestCase("PMI_SIZE=4 OMPI_COMM_WORLD_SIZE=4")]
    [TestCase("PMI_RANK= PMI_SIZE=4")]
    [TestCase("OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0")]
    [TestCase("PMI_RANK=1 PMI_SIZE=4 MARKOVIAN_ROBOTS_MPI=none")]
    [TestCase("MARKOVIAN_ROBOTS_MPI=libmpi.so")]
    public void Only_a_launcher_of_several_makes_a_rank(string environment) =>
        Assert.That(Launch(environment), Is.Null);

    [TestCase("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2 PMIX_RANK=1", "libmpi.so.40")]
    [TestCase("MV2_COMM_WORLD_RANK=1", "libmpich.so.12")]
    [TestCase("PMI_RANK=0 PMI_SIZE=2", "libmpich.so.12 libmpi.so.40")]
    [TestCase("PALS_RANKID=1 PMIX_RANK=1", "libmpich.so.12 libmpi.so.40")]
    [TestCase("PMIX_RANK=1", "libmpi.so.40 libmpich.so.12")]
    public void The_likeliest_family_is_tried_first(string environment, string families)
    {
        var tried = Launch(environment).Libraries.Where(name => name is "libmpi.so.40" or "libmpich.so.12");
        Assert.That(tried, Is.EqualTo(families.Split(' ')));
    }

    [Test]
    public void Vendors_libraries_are_looked_for_unless_one_is_named()
    {
        Assert.That(Launch("PMI_RANK=1").Libraries, Does.Contain("libmpi_cray.so.12").And.Contain("msmpi.dll"));
        Assert.That(Launch("PMI_RANK=1 MARKOVIAN_ROBOTS_MPI=own.so").Libraries, Is.EqualTo(new[] { "own.so" }));
    }

    [Test]
    public void A_missing_library_is_an_error_if_other_ranks_are_known()
    {
        const string Absent = " MARKOVIAN_ROBOTS_MPI=absent.so";
        Refused(() => MpiSearch.Connect(Launch("PMI_RANK=0 PMI_SIZE=2" + Absent)), "PMI_RANK", "absent.so", "none");
        Refused(() => MpiSearch.Connect(Launch("PMIX_RANK=1" + Absent)), "PMIX_RANK");
        Assert.That(MpiSearch.Connect(Launch("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=4" + Absent)), Is.Null);
    }

    [Test]
    public void The_wait_is_in_seconds()
    {
        Assert.That(Launch("PMI_RANK=1 MARKOVIAN_ROBOTS_MPI_WAIT=7").Wait, Is.EqualTo(TimeSpan.FromSeconds(7)));
        Refused(() => Launch("PMI_RANK=1 MARKOVIAN_ROBOTS_MPI_WAIT=7m"), "whole number of seconds");
    }
}
