package dev.malleable.formats.internal.chart;

/** The room for a plot with its legend and axes, in pixels. Its height follows from its width. */
record Frame(double left, double top, double width) {
  double right() {
    return left + width;
  }

  double plotHeight() {
    return Math.rint(Math.max(240, Math.min(380, width * 0.36)));
  }
}
