package dev.malleable.formats.internal.time;

/** Which of day and month comes first in a date such as 03/04/2026. */
public enum DateOrder {
  /** Day first: 3 April. */
  DMY,
  /** Month first: 4 March. */
  MDY
}
