/** Lets others see and stop the solves that callers started. */
@NullMarked
package dev.malleable.server.internal.monitor;

import org.jspecify.annotations.NullMarked;
