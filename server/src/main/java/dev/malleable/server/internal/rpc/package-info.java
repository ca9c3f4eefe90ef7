/** The solver's gRPC methods, and the checks that every gRPC call passes. */
@NullMarked
package dev.malleable.server.internal.rpc;

import org.jspecify.annotations.NullMarked;
