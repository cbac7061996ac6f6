namespace MarkovianRobots.Tests;

/// <summary>A solver forces a garbage collection on its host only if memory is short. Amounts are in GB.</summary>
public class GridMemoryTests
{
    [Test]
    public void A_large_grid_with_room_to_spare_needs_no_collection() =>
        Assert.That(GridMemory.IsShort(need: 4, leftOver: 2, limit: 12, free: 15), Is.False);

    [Test]
    public void A_grid_that_just_fits_needs_no_collection() =>
        Assert.That(GridMemory.IsShort(need: 4, leftOver: 2, limit: 6, free: 4), Is.False);

    [Test]
    public void Earlier_grids_are_collected_if_they_would_break_the_limit() =>
        Assert.That(GridMemory.IsShort(need: 4, leftOver: 2, limit: 5, free: 15), Is.True);

    [Test]
    public void The_limit_forces_nothing_if_the_solve_has_left_nothing_behind() =>
        Assert.That(GridMemory.IsShort(need: 6, leftOver: 0, limit: 5, free: 15), Is.False);

    [Test]
    public void Garbage_is_collected_if_the_machine_has_no_room([Values(0, 2)] double leftOver) =>
        Assert.That(GridMemory.IsShort(need: 4, leftOver, limit: 12, free: 3), Is.True);

    [Test]
    public void The_free_memory_is_less_than_the_whole() =>
        Assert.That(Machine.FreeMemory(), Is.LessThan(Machine.Memory));
}
