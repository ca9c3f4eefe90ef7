/** The HTTP port: routes, their access checks, uploads and event streams. */
@NullMarked
package dev.malleable.server.internal.http;

import org.jspecify.annotations.NullMarked;
