"""Sends a scene to Backlot, fetches the chosen take, and makes a camera follow Backlot's live.

Install this file in Preferences > Add-ons, and open the Backlot tab in the 3D Viewport's sidebar. It is one file so that it
installs as it is.
"""

import array
import csv
import http.client
import json
import math
import os
import pathlib
import socket
import struct
import sys
import tempfile
import time

import bpy
from mathutils import Euler, Matrix, Vector

bl_info = {
    "name": "Backlot",
    "description": "Sends the scene to Backlot, gets takes from it, and follows its camera live",
    "version": (1, 1, 0),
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
ANSWER_SECONDS = 600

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


def rotation_of(angles):
    heading, pitch, bank = map(math.radians, angles)
    return SWAP_Y_AND_Z @ Euler((pitch, heading, bank), "ZXY").to_matrix() @ LOOK_BACK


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
        rotation = rotation_of(values["rotation"])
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


class Refused(Exception):
    """What the user is told in place of a result."""


def settings_folder(scene):
    if scene.backlot.settings_folder:
        return pathlib.Path(bpy.path.abspath(scene.backlot.settings_folder))
    home = pathlib.Path.home()
    if sys.platform == "win32":
        return pathlib.Path(os.environ.get("APPDATA", home / "AppData" / "Roaming")) / "backlot" / "Config"
    if sys.platform == "darwin":
        return home / "Library" / "Preferences" / "backlot"
    return pathlib.Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config") / "backlot"


def running_studios(scene):
    """Each studio keeps a file with its port as the name while it runs. Newest first."""
    studios = []
    for path in (settings_folder(scene) / "running").glob("*.json"):
        try:
            said = json.loads(path.read_text(encoding="utf-8"))
            studios.append((said["started"], int(path.stem), said["token"]))
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return sorted(studios, reverse=True)


def command(scene, name, *arguments):
    body = json.dumps({"jsonrpc": "2.0", "id": 1, "method": name, "params": arguments})
    for _, port, token in running_studios(scene):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=ANSWER_SECONDS)
        try:
            connection.request("POST", "/rpc", body, {"Authorization": f"Bearer {token}"})
            answer = json.load(connection.getresponse())
        except socket.timeout:
            raise Refused(f"Backlot did not answer within {ANSWER_SECONDS} s") from None
        except (OSError, ValueError, http.client.HTTPException):
            continue
        finally:
            connection.close()
        if "error" in answer:
            raise Refused(answer["error"]["message"])
        return answer["result"]
    raise Refused("Backlot is not running on this computer. If it was started with --config-dir, name that folder in the panel")


def picture_aspect(scene):
    render = scene.render
    return (render.resolution_x * render.pixel_aspect_x) / (render.resolution_y * render.pixel_aspect_y)


def sensor_of(scene, lens):
    """The width and height in millimetres that the picture covers, and the side that Blender measures its shift in."""
    aspect = picture_aspect(scene)
    by_height = lens.sensor_fit == "VERTICAL" or (lens.sensor_fit == "AUTO" and aspect < 1)
    side = lens.sensor_height if lens.sensor_fit == "VERTICAL" else lens.sensor_width
    return (side * aspect, side, side) if by_height else (side, side / aspect, side)


def frame_rate_of(scene):
    fps, base = scene.render.fps, scene.render.fps_base
    rate = fps / base
    if abs(rate * 1.001 - round(rate * 1.001)) < 1e-3 < abs(rate - round(rate)):
        return {"numerator": round(rate * 1.001) * 1000, "denominator": 1001}
    return {"numerator": round(rate), "denominator": 1} if abs(rate - round(rate)) < 1e-3 else {"numerator": round(rate * 1000), "denominator": 1000}


def completed(glb, scene):
    """Adds what Blender's glTF leaves out: the exact rate, and each camera's sensor, shift, focus and f-stop."""
    (length,) = struct.unpack_from("<I", glb, 12)
    document, rest = json.loads(glb[20 : 20 + length]), bytearray(glb[20 + length :])
    rate = frame_rate_of(scene)
    stretch = scene.render.fps * rate["denominator"] / rate["numerator"]
    for index in {sampler["input"] for clip in document.get("animations", []) for sampler in clip["samplers"]}:
        accessor = document["accessors"][index]
        start = 8 + document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        span = slice(start, start + 4 * accessor["count"])
        times = array.array("f", (seconds * stretch for seconds in array.array("f", bytes(rest[span]))))
        rest[span] = times.tobytes()
        accessor["min"], accessor["max"] = [times[0]], [times[-1]]
    document["scenes"][document.get("scene", 0)]["extras"] = {"frameRate": rate}
    for camera in document.get("cameras", []):
        lens = bpy.data.cameras.get(camera.get("name", ""))
        if not lens or "perspective" not in camera:
            continue
        width, height, side = sensor_of(scene, lens)
        camera["perspective"].update(aspectRatio=width / height, yfov=2 * math.atan(height / 2 / lens.lens))
        camera["extras"] = {
            "sensorHeight": height,
            "focusDistance": lens.dof.focus_distance * scene.unit_settings.scale_length,
            "fStop": lens.dof.aperture_fstop,
            "shiftX": lens.shift_x * side / width,
            "shiftY": lens.shift_y * side / width,
        }
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text) + len(rest), len(text), b"JSON") + text + rest


def send_scene(scene):
    """The file lies beside the .blend, so that sending again updates the same items."""
    command(scene, "GetStudio")
    blend = pathlib.Path(bpy.data.filepath or os.path.join(bpy.app.tempdir, "Untitled"))
    path = blend.with_name(f"{blend.stem}.backlot.glb")
    base = scene.render.fps_base
    with tempfile.TemporaryDirectory() as folder:
        plain = pathlib.Path(folder) / "scene.glb"
        # Some versions of the exporter heed the base and some do not.
        scene.render.fps_base = 1
        try:
            bpy.ops.export_scene.gltf(filepath=str(plain), export_cameras=True, export_lights=True, export_apply=True, use_visible=True)
        finally:
            scene.render.fps_base = base
        path.write_bytes(completed(plain.read_bytes(), scene))
    result = command(scene, "ImportLinked", str(path), scene.unit_settings.scale_length)
    return f"Sent {len(result['items'])} items", result["notes"]


def set_keys(owner, name, frames, curves):
    """Gives the owner a new action with a straight key on each frame. The old one is kept in the file."""
    data = owner.animation_data or owner.animation_data_create()
    if data.action:
        data.action.use_fake_user = not data.action.name.startswith(name)
    data.action = None
    for path, index in curves:
        owner.keyframe_insert(path, index=index, frame=frames[0])
    data.action.name = name
    slot = getattr(data, "action_slot", None)
    found = data.action.layers[0].strips[0].channelbag(slot).fcurves if slot else data.action.fcurves
    for (path, index), values in curves.items():
        curve = found.find(path, index=max(index, 0))
        curve.keyframe_points.add(len(frames) - 1)
        curve.keyframe_points.foreach_set("co", [number for pair in zip(frames, values) for number in pair])
        for point in curve.keyframe_points:
            point.interpolation = "LINEAR"
        curve.update()


def key_motion(scene, camera, frames, poses):
    """`poses` are in the world. A camera with a parent keeps it."""
    metre = 1 / scene.unit_settings.scale_length
    shown, turn, rows = scene.frame_current, None, []
    camera.rotation_mode = "XYZ"
    for frame, pose in zip(frames, poses):
        matrix = Matrix.LocRotScale(SWAP_Y_AND_Z @ Vector(pose[:3]) * metre, rotation_of(pose[3:]), None)
        if camera.parent:
            scene.frame_set(frame)
            matrix = (camera.parent.matrix_world @ camera.matrix_parent_inverse).inverted_safe() @ matrix
        rotation = matrix.to_quaternion()
        turn = rotation.to_euler("XYZ", turn) if turn else rotation.to_euler("XYZ")
        rows.append((*matrix.translation, *turn))
    columns = list(zip(*rows))
    paths = [(path, axis) for path in ("location", "rotation_euler") for axis in range(3)]
    set_keys(camera, "Backlot take", frames, dict(zip(paths, columns)))
    scene.frame_set(shown)


def key_lens(scene, lens, frames, column):
    """The sensor stays as it is unless the take's is another."""
    _, height, side = sensor_of(scene, lens)
    heights = column("SensorHeight")
    if abs(height - heights[0]) > 1e-3:
        lens.sensor_fit, lens.sensor_height = "VERTICAL", heights[0]
        lens.shift_x, lens.shift_y = (shift * side / height for shift in (lens.shift_x, lens.shift_y))
    curves = {
        ("lens", -1): [focal * heights[0] / own for focal, own in zip(column("FocalLength"), heights)],
        ("dof.focus_distance", -1): [metres / scene.unit_settings.scale_length for metres in column("FocalDistance")],
        ("dof.aperture_fstop", -1): column("LensFStop"),
    }
    set_keys(lens, "Backlot lens", frames, curves)


def get_take(scene):
    camera = scene.backlot.camera or scene.camera
    if not camera or camera.type != "CAMERA":
        raise Refused("Choose a camera first")
    studio = command(scene, "GetStudio")
    cameras = [item["name"] for item in command(scene, "ListItems") if item["type"] == "camera"]
    traits = {trait["name"] for trait in command(scene, "ListTraits") if trait["take"] is not None}
    performed = [name for name in cameras if f"ItemMotion:{name}" in traits]
    wanted = scene.backlot.source.strip() or next(iter(sorted(performed, key=lambda name: name != camera.name) or cameras), None)
    if wanted is None:
        raise Refused("Backlot's stage has no camera")
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "take.csv")
        result = command(scene, "ExportWith", path, {"items": [wanted], "space": "world", "units": "m"})
        with open(path, encoding="utf-8-sig", newline="") as file:
            headings, *rows = csv.reader(file)

    def column(ending):
        at = next(index for index, heading in enumerate(headings) if heading.endswith(ending))
        return [float(row[at]) for row in rows]

    frames = [int(row[0]) for row in rows]
    rate = studio["framesPerSecond"]
    scene.render.fps = math.ceil(rate - 1e-6)
    scene.render.fps_base = scene.render.fps / rate
    scene.frame_start, scene.frame_end = min(scene.frame_start, max(0, frames[0])), max(scene.frame_end, frames[-1])
    motion = [f"Position.{axis}" for axis in "XYZ"] + [f"Rotation.{axis}" for axis in "HPB"]
    key_motion(scene, camera, frames, list(zip(*map(column, motion))))
    key_lens(scene, camera.data, frames, column)
    notes = [note for note in result["notes"] if not note.startswith("Time is in seconds")]
    if any(not constraint.mute for constraint in camera.constraints):
        notes.append(f"{camera.name} has constraints, which act on top of the take.")
    return f"{wanted} is on {camera.name}, frames {frames[0]} to {frames[-1]}", notes


def reported(operator, work, scene):
    try:
        summary, notes = work(scene)
    except (Refused, OSError) as error:
        operator.report({"ERROR"}, str(error))
        return {"CANCELLED"}
    for note in notes:
        operator.report({"WARNING"}, note)
    operator.report({"WARNING" if notes else "INFO"}, summary + (f". The Info editor has {len(notes)} notes" if notes else ""))
    return {"FINISHED"}


class BacklotSettings(bpy.types.PropertyGroup):
    camera: bpy.props.PointerProperty(
        name="Camera",
        description="The camera that follows and gets takes. If empty, the scene's camera",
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
    source: bpy.props.StringProperty(
        name="From",
        description="Backlot's camera that Get Take reads. If empty, one that has a take, by preference of the same name",
    )
    settings_folder: bpy.props.StringProperty(
        name="Settings",
        description="Only for a Backlot that was started with --config-dir: that folder",
        subtype="DIR_PATH",
    )


class BACKLOT_OT_send_scene(bpy.types.Operator):
    bl_idname = "backlot.send_scene"
    bl_label = "Send Scene to Backlot"
    bl_description = "Import all that is visible into the open Backlot project, or bring it up to date there"

    def execute(self, context):
        return reported(self, send_scene, context.scene)


class BACKLOT_OT_get_take(bpy.types.Operator):
    bl_idname = "backlot.get_take"
    bl_label = "Get Take"
    bl_description = "Key the camera with Backlot's chosen take, and set the scene to its frame rate"
    bl_options = {"REGISTER", "UNDO"}

    def execute(self, context):
        return reported(self, get_take, context.scene)


class BACKLOT_PT_exchange(bpy.types.Panel):
    bl_label = "Scene and Takes"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Backlot"

    def draw(self, context):
        settings = context.scene.backlot
        self.layout.operator("backlot.send_scene")
        self.layout.prop(settings, "camera")
        self.layout.prop(settings, "source")
        self.layout.operator("backlot.get_take")
        self.layout.prop(settings, "settings_folder")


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


CLASSES = (
    BacklotSettings,
    BACKLOT_OT_send_scene,
    BACKLOT_OT_get_take,
    BACKLOT_OT_start,
    BACKLOT_OT_stop,
    BACKLOT_PT_exchange,
    BACKLOT_PT_live,
)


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
