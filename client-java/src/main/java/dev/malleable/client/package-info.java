/**
 * The client for malleable, a solver for batch jobs whose machine count can change while they run.
 * Start at {@link dev.malleable.client.MalleableClient}. The generated stubs are in {@code
 * dev.malleable.v1}.
 */
@NullMarked
package dev.malleable.client;

import org.jspecify.annotations.NullMarked;
