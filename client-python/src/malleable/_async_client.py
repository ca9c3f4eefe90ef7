"""The asyncio client: `_client.py` line for line, with awaits."""

from __future__ import annotations

import asyncio
import inspect
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Coroutine, Sequence
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING, Any, cast

import grpc

from malleable._connection import DEFAULT_ADDRESS, Connection, Misses, Route, Tls
from malleable._deadline import Deadline
from malleable._errors import stream_broken
from malleable._goals import Call, Goals, Seconds
from malleable._progress import (
    Progress,
    SolveState,
    SolveSummary,
    merge_summaries,
    read_progress,
    read_summary,
)
from malleable._result import Result, read_result
from malleable.v1 import monitor_service_pb2 as monitor
from malleable.v1.monitor_service_pb2_grpc import MonitorServiceStub
from malleable.v1.solver_service_pb2 import SolveResponse
from malleable.v1.solver_service_pb2_grpc import SolverServiceStub

if TYPE_CHECKING:
    from typing_extensions import Self

    from malleable.v1.solver_service_pb2_grpc import SolverServiceAsyncStub


class AsyncClient(Goals[Coroutine[Any, Any, Result]]):
    """`Client` for asyncio. Make it inside the event loop that uses it.

    Cancelling the awaiting task, as `asyncio.wait_for` does, cancels the call on the server too.
    """

    def __init__(
        self,
        addresses: str | Sequence[str] = DEFAULT_ADDRESS,
        *,
        tls: Tls | None = None,
        token: str | None = None,
    ) -> None:
        self._connection = Connection(addresses, tls, token)
        self._channel = self._open(self._connection.balanced())
        self._solver = cast("SolverServiceAsyncStub", SolverServiceStub(self._channel))
        self._replica_channels: set[grpc.aio.Channel] = set()
        self._closed = False

    async def close(self) -> None:
        """Cancels the calls that are still open."""
        self._closed = True
        for channel in (self._channel, *self._replica_channels):
            await channel.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def list_solves(self, *, timeout: Seconds | None = None) -> list[SolveSummary]:
        """The solves of every replica that can be reached: running first, then newest first."""
        deadline, misses, answers = Deadline(timeout), Misses(), []
        for route in await asyncio.to_thread(self._connection.replicas):
            async with self._monitor(route) as stub:
                try:
                    answers.append(
                        await stub.ListSolves(monitor.ListSolvesRequest(), **self._terms(deadline))
                    )
                except grpc.RpcError as error:
                    misses.add(deadline.translate(error))
        if not answers:
            raise misses.most_telling()
        return merge_summaries(solve for answer in answers for solve in answer.solves)

    async def stop_solve(self, solve_id: str, *, timeout: Seconds | None = None) -> None:
        """Ends a search on whichever replica runs it. Its caller gets the best answer so far."""
        deadline, misses = Deadline(timeout), Misses()
        request = monitor.StopSolveRequest(solve_id=solve_id)
        for route in await asyncio.to_thread(self._connection.replicas):
            async with self._monitor(route) as stub:
                try:
                    await stub.StopSolve(request, **self._terms(deadline))
                    return
                except grpc.RpcError as error:
                    misses.add(deadline.translate(error))
        raise misses.most_telling()

    async def watch_solve(
        self, solve_id: str, *, timeout: Seconds | None = None
    ) -> AsyncGenerator[SolveSummary, None]:
        """Yields the solve's state now and at each change, and ends when the solve does."""
        deadline, misses = Deadline(timeout), Misses()
        request = monitor.WatchSolveRequest(solve_id=solve_id)
        for route in await asyncio.to_thread(self._connection.replicas):
            async with self._monitor(route) as stub:
                stream = stub.WatchSolve(request, **self._terms(deadline))
                solve = None
                try:
                    async for response in stream:
                        yield (solve := read_summary(response.solve))
                except grpc.RpcError as error:
                    misses.add(deadline.translate(error, midway=solve is not None))
                    continue
                finally:
                    stream.cancel()
            if solve is None or solve.state is SolveState.RUNNING:
                raise stream_broken()
            return
        raise misses.most_telling()

    async def _solve(self, call: Call) -> Result:
        if call.on_progress:
            return read_result(await self._stream(call, call.on_progress))
        return read_result(await self._unary(call))

    async def _unary(self, call: Call) -> SolveResponse:
        deadline = Deadline(call.timeout)
        try:
            return await self._solver.Solve(call.message.request, **self._terms(deadline))
        except grpc.RpcError as error:
            if error.code() is not grpc.StatusCode.UNAVAILABLE or self._closed:
                raise deadline.translate(error) from None
        # gRPC's own retries do not cover a replica that dies while it answers.
        try:
            return await self._solver.Solve(call.message.request, **self._terms(deadline))
        except grpc.RpcError as error:
            raise deadline.translate(error) from None

    async def _stream(self, call: Call, on_progress: Callable[[Progress], object]) -> SolveResponse:
        deadline = Deadline(call.timeout)
        stream = self._solver.SolveStream(call.message, **self._terms(deadline))
        midway = False
        response: SolveResponse | None = None
        try:
            async for event in stream:
                midway = True
                if event.HasField("response"):
                    response = event.response
                elif event.HasField("progress"):
                    outcome = on_progress(read_progress(event.progress))
                    if inspect.isawaitable(outcome):
                        await outcome
        except grpc.RpcError as error:
            if response is None:
                raise deadline.translate(error, midway=midway) from None
        finally:
            stream.cancel()
        if response is None:
            raise stream_broken()
        return response

    def _terms(self, deadline: Deadline) -> dict[str, Any]:
        if self._closed:
            raise ValueError("the client is closed")
        return {"timeout": deadline.remaining(), "metadata": self._connection.metadata}

    def _open(self, route: Route) -> grpc.aio.Channel:
        if credentials := self._connection.credentials:
            return grpc.aio.secure_channel(route.target, credentials, route.options)
        return grpc.aio.insecure_channel(route.target, route.options)

    @asynccontextmanager
    async def _monitor(self, route: Route | None) -> AsyncIterator[Any]:
        if route is None:
            yield MonitorServiceStub(self._channel)
            return
        async with self._open(route) as channel:
            self._replica_channels.add(channel)
            try:
                yield MonitorServiceStub(channel)
            finally:
                self._replica_channels.discard(channel)
