"""Uses an AGWPE engine through pyham_pe, and prints what it is told. The engine must hear all that it sends."""

import queue
import sys
import threading

import pe

events = queue.Queue()


class Handler(pe.ReceiveHandler):
    def callsign_registered(self, callsign, success):
        events.put(success)

    def monitored_unproto(self, port, call_from, call_to, text, data):
        events.put(f"heard {call_from} {call_to} {bytes(data)}")

    def connection_received(self, port, call_from, call_to, incoming, message):
        events.put(f"connected to {call_to}, incoming {incoming}")

    def connected_data(self, port, call_from, call_to, pid, data):
        events.put(f"data for {call_to} {bytes(data)}")

    def disconnected(self, port, call_from, call_to, message):
        events.put("disconnected")


def show(count):
    for _ in range(count):
        print(events.get(timeout=30))


def on_ready(*_):
    ready.set()


ready = threading.Event()
pe.tocsin.signal(pe.SIG_ENGINE_READY).listen(on_ready)
host, port = sys.argv[1].split(":")
engine = pe.PacketEngine(Handler())
engine.connect_to_server(host, int(port))
try:
    assert ready.wait(30)
    print("ports", engine.get_cached_port_info())
    for call in "N0CALL", "W1AW":
        engine.register_callsign(call)
        assert events.get(timeout=30)
    engine.enable_monitoring(True)
    engine.send_unproto(0, "N0CALL", "CQ", b"hello", ["ARISS"])
    show(1)
    engine.connect(0, "N0CALL", "W1AW")
    show(2)
    engine.send_data(0, "N0CALL", "W1AW", b"over the link")
    show(1)
    engine.disconnect(0, "N0CALL", "W1AW")
    show(2)
finally:
    engine.disconnect_from_server()
