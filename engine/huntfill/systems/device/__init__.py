"""Frames whose diagonals act through dissipative devices."""

from huntfill.systems.device.design import DeviceDesigner
from huntfill.systems.device.keys import DeviceFrame
from huntfill.systems.device.mesh import DeviceMesher
from huntfill.systems.registry import register

register("device", DeviceFrame, DeviceMesher, DeviceDesigner)
