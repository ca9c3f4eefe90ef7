/**
 * Schedules malleable tasks: batch jobs whose machine count may change from slot to slot.
 *
 * <p>Build a {@link dev.malleable.solver.Problem} and pass it to {@link
 * dev.malleable.solver.Solver}. Time is counted in whole slots from now, which is time 0. Packages
 * under {@code internal} are not API.
 */
@NullMarked
package dev.malleable.solver;

import org.jspecify.annotations.NullMarked;
