/** Metrics and logs. */
@NullMarked
package dev.malleable.server.internal.observe;

import org.jspecify.annotations.NullMarked;
