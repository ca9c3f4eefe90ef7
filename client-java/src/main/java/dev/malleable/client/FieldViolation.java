package dev.malleable.client;

import java.io.Serializable;

/**
 * One thing wrong with a request.
 *
 * @param field a path such as {@code tasks[3].workload}
 * @param description what is wrong, and the fix
 */
public record FieldViolation(String field, String description) implements Serializable {}
