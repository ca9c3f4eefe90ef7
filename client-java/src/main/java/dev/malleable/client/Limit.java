package dev.malleable.client;

/** What ended a search before it had a proof. */
public enum Limit {
  /** Nothing did. */
  NONE,
  /** The time limit, or the call's deadline. */
  TIME,
  /** The memory that the server gives one search. */
  MEMORY,
  /** The requested gap or epsilon was reached. */
  GAP,
  /** The solve was stopped, or the server is shutting down. */
  STOPPED,
  /** Something that a newer server knows and this client does not. */
  UNKNOWN
}
