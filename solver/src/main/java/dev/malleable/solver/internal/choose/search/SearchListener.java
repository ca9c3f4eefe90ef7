package dev.malleable.solver.internal.choose.search;

/** Hears of a search's progress, in the candidates' whole-number values. */
@FunctionalInterface
public interface SearchListener {
  /** Takes a better value or a tighter bound, and says whether they are now close enough. */
  boolean closeEnough(long value, long bound);
}
