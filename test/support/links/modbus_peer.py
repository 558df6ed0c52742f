"""A pymodbus device for the tests: `modbus_peer.py tcp PORT` or `modbus_peer.py rtu PATH`."""

import asyncio
import sys

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

UNIT = 7


def registers(word_order: Endian) -> ModbusSequentialDataBlock:
    builder = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=word_order)
    builder.add_16bit_int(-52)
    builder.add_32bit_float(51.25)
    builder.add_32bit_uint(4_500_000)
    builder.add_32bit_float(9999.9)
    return ModbusSequentialDataBlock(0, builder.to_registers() + [0] * 100)


async def serve(transport: str, where: str) -> None:
    device = ModbusSlaveContext(
        ir=registers(Endian.Big),
        hr=registers(Endian.Little),
        co=ModbusSequentialDataBlock(0, [False] * 8),
        zero_mode=True,
    )
    context = ModbusServerContext(slaves={UNIT: device}, single=False)
    if transport == "tcp":
        server = ModbusTcpServer(context, address=("127.0.0.1", int(where)))
        running = asyncio.create_task(server.serve_forever())
        await server.serving
    else:
        server = ModbusSerialServer(context, ModbusRtuFramer, port=where, baudrate=19200)
        await server.start()
        running = asyncio.Event().wait()
    print("ready", flush=True)
    await running


asyncio.run(serve(*sys.argv[1:]))
