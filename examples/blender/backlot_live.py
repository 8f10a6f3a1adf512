"""Makes a Blender camera follow a Backlot camera that is streamed as OSC.

Install this file in Preferences > Add-ons. In the 3D Viewport's sidebar, open the Backlot tab and press Start.
In Backlot, add an OSC output for the camera, to the address that the panel shows.
"""

import math
import socket
import struct
import time

import bpy
from mathutils import Euler, Matrix, Vector

bl_info = {
    "name": "Backlot Live Camera",
    "description": "Follows a Backlot camera's pose and lens over OSC",
    "version": (1, 0, 0),
    "blender": (3, 0, 0),
    "location": "3D Viewport > Sidebar > Backlot",
    "category": "Camera",
}

POLL_SECONDS = 1 / 120
SILENCE_SECONDS = 1
MAX_PACKETS_PER_POLL = 1000
MAX_BUNDLE_DEPTH = 8
NUMBER_FORMATS = {"f": "f", "d": "d", "i": "i", "h": "q"}
COUNTS = {"position": 3, "rotation": 3, "focal": 1, "focus": 1, "fstop": 1, "sensor": 2, "frame": 1}
LARGEST_VALUE = 1e9

# Backlot is left-handed with Y up, and its cameras look along +Z. Blender's look along -Z.
SWAP_Y_AND_Z = Matrix(((1, 0, 0), (0, 0, 1), (0, 1, 0)))
LOOK_BACK = Matrix.Diagonal((1, 1, -1))


def read_text(packet, at):
    end = packet.index(b"\0", at)
    return packet[at:end].decode(), (end + 4) & ~3


def read_packet(packet, prefix, depth=0):
    """Gives Backlot's values by name. Raises ValueError or struct.error for what is not OSC."""
    if packet.startswith(b"#bundle\0"):
        values, at = {}, 16
        while at < len(packet):
            (size,) = struct.unpack_from(">I", packet, at)
            at += 4 + size
            if at > len(packet) or depth >= MAX_BUNDLE_DEPTH:
                raise ValueError("bad bundle")
            values.update(read_packet(packet[at - size : at], prefix, depth + 1))
        return values
    address, at = read_text(packet, 0)
    start, _, name = address.rpartition("/")
    if start != prefix or name not in COUNTS:
        return {}
    tags, at = read_text(packet, at)
    layout = "".join(NUMBER_FORMATS.get(tag, "") for tag in tags)
    if len(layout) != len(tags) - 1:
        return {}
    numbers = struct.unpack_from(">" + layout, packet, at)
    usable = len(numbers) == COUNTS[name] and all(abs(number) <= LARGEST_VALUE for number in numbers)
    return {name: numbers} if usable else {}


def follow(scene, camera, values):
    metre = 1 / scene.unit_settings.scale_length
    if "frame" in values and scene.backlot.follow_frame:
        frame = round(values["frame"][0])
        if frame != scene.frame_current:
            scene.frame_set(frame)
    position, rotation, scale = camera.matrix_world.decompose()
    if "position" in values:
        position = SWAP_Y_AND_Z @ Vector(values["position"]) * metre
    if "rotation" in values:
        heading, pitch, bank = map(math.radians, values["rotation"])
        rotation = SWAP_Y_AND_Z @ Euler((pitch, heading, bank), "ZXY").to_matrix() @ LOOK_BACK
    camera.matrix_world = Matrix.LocRotScale(position, rotation, scale)
    lens = camera.data
    if "focal" in values:
        lens.lens = values["focal"][0]
    if "sensor" in values:
        lens.sensor_fit = "VERTICAL"
        lens.sensor_width, lens.sensor_height = values["sensor"]
    if "focus" in values:
        lens.dof.focus_distance = values["focus"][0] * metre
    if "fstop" in values:
        lens.dof.aperture_fstop = values["fstop"][0]


class Link:
    """The socket, and the timer that reads it."""

    def __init__(self):
        self.socket = None
        self.status = "Stopped"
        self.heard = -math.inf
        # Blender knows a timer by its identity, and each mention of a method makes a new object.
        self.timer = self.poll

    def start(self, host, port):
        self.stop()
        listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            listener.bind((host.strip() or "127.0.0.1", port))
        except (OSError, TypeError):
            listener.close()
            raise
        listener.setblocking(False)
        self.socket = listener
        self.heard = -math.inf
        self.show("Waiting for Backlot")
        bpy.app.timers.register(self.timer, persistent=True)

    def stop(self):
        if bpy.app.timers.is_registered(self.timer):
            bpy.app.timers.unregister(self.timer)
        if self.socket:
            self.socket.close()
        self.socket = None
        self.show("Stopped")

    def poll(self):
        scene = bpy.context.scene
        camera = scene.backlot.camera or scene.camera
        values = self.newest(scene.backlot.prefix.strip())
        if values:
            self.heard = time.monotonic()
        if not camera or camera.type != "CAMERA":
            self.show("Choose a camera")
        elif values:
            follow(scene, camera, values)
            self.show(f"{camera.name} is following")
        elif time.monotonic() - self.heard > SILENCE_SECONDS:
            self.show("Waiting for Backlot")
        return POLL_SECONDS

    def newest(self, prefix):
        values = {}
        for _ in range(MAX_PACKETS_PER_POLL):
            try:
                values.update(read_packet(self.socket.recv(65536), prefix))
            except (ValueError, struct.error):
                continue
            except OSError:
                break
        return values

    def show(self, status):
        if status == self.status:
            return
        self.status = status
        for window in bpy.context.window_manager.windows:
            for area in window.screen.areas:
                area.tag_redraw()


link = Link()


class BacklotSettings(bpy.types.PropertyGroup):
    camera: bpy.props.PointerProperty(
        name="Camera",
        description="The camera that follows. If empty, the scene's camera",
        type=bpy.types.Object,
        poll=lambda _, candidate: candidate.type == "CAMERA",
    )
    host: bpy.props.StringProperty(
        name="Listen on",
        description="127.0.0.1 hears this computer only. For another computer use 0.0.0.0",
        default="127.0.0.1",
    )
    port: bpy.props.IntProperty(name="Port", default=9000, min=1, max=65535)
    prefix: bpy.props.StringProperty(
        name="Prefix",
        description="The output's address prefix in Backlot",
        default="/backlot",
    )
    follow_frame: bpy.props.BoolProperty(name="Follow the frame", description="Keep the timeline at Backlot's frame")


class BACKLOT_OT_start(bpy.types.Operator):
    bl_idname = "backlot.start"
    bl_label = "Start"
    bl_description = "Listen for Backlot and move the camera"

    def execute(self, context):
        settings = context.scene.backlot
        try:
            link.start(settings.host, settings.port)
        except (OSError, TypeError) as error:
            self.report({"ERROR"}, f"Cannot listen on {settings.host}:{settings.port}: {error}")
            return {"CANCELLED"}
        return {"FINISHED"}


class BACKLOT_OT_stop(bpy.types.Operator):
    bl_idname = "backlot.stop"
    bl_label = "Stop"
    bl_description = "Stop listening and leave the camera where it is"

    def execute(self, _context):
        link.stop()
        return {"FINISHED"}


class BACKLOT_PT_live(bpy.types.Panel):
    bl_label = "Live Camera"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Backlot"

    def draw(self, context):
        settings = context.scene.backlot
        self.layout.prop(settings, "camera")
        address = self.layout.column()
        address.enabled = not link.socket
        address.prop(settings, "host")
        address.prop(settings, "port")
        self.layout.prop(settings, "prefix")
        self.layout.prop(settings, "follow_frame")
        self.layout.operator("backlot.stop" if link.socket else "backlot.start")
        self.layout.label(text=link.status)


@bpy.app.handlers.persistent
def stop_before_loading(*_):
    """Another file's camera must not move unasked."""
    link.stop()


CLASSES = (BacklotSettings, BACKLOT_OT_start, BACKLOT_OT_stop, BACKLOT_PT_live)


def register():
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.backlot = bpy.props.PointerProperty(type=BacklotSettings)
    bpy.app.handlers.load_pre.append(stop_before_loading)


def unregister():
    link.stop()
    bpy.app.handlers.load_pre.remove(stop_before_loading)
    del bpy.types.Scene.backlot
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
