/** Admits solves within the server's limits and runs them, whatever transport brought them. */
@NullMarked
package dev.malleable.server.internal.engine;

import org.jspecify.annotations.NullMarked;
