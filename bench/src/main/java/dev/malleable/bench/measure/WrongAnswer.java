package dev.malleable.bench.measure;

/** The solver gave an answer that is invalid, or that another valid answer disproves. */
public final class WrongAnswer extends RuntimeException {
  private static final long serialVersionUID = 1;

  public WrongAnswer(String caseName, String fault) {
    super(caseName + ": " + fault);
  }
}
