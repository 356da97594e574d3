"""Write and read ONNX networks, and run any of them in onnxruntime."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eqnet.support.arrays import Real

OPSET = 17
ACTIVATIONS = ("Linear", "Relu", "HardSwish", "Tanh")


class Layer(NamedTuple):
    """activation(x @ weights.T + bias). weights: (outputs, inputs)."""

    weights: Real
    bias: Real
    activation: str


class Graph:
    """Builds an ONNX graph from the input "x", (batch, inputs), one operator at a time."""

    def __init__(self, inputs: int) -> None:
        self._inputs = inputs
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def add(self, operator: str, *arguments: str | np.ndarray, **attributes: Any) -> str:
        """Append an operator on earlier results and constant arrays, and name its result."""
        from onnx import helper

        names = [each if isinstance(each, str) else self._constant(each) for each in arguments]
        result = f"t{len(self._nodes)}"
        self._nodes.append(helper.make_node(operator, names, [result], **attributes))
        return result

    def dense(self, x: str, layers: Sequence[Layer]) -> str:
        for layer in layers:
            x = self.add("Gemm", x, layer.weights, layer.bias, transB=1)
            if layer.activation != "Linear":
                x = self.add(layer.activation, x)
        return x

    def finish(self, result: str, outputs: int) -> bytes:
        from onnx import TensorProto, helper

        def port(name: str, width: int) -> list[Any]:
            return [helper.make_tensor_value_info(name, TensorProto.FLOAT, ["batch", width])]

        graph = helper.make_graph(
            self._nodes, "network", port("x", self._inputs), port(result, outputs), self._constants
        )
        opsets = [helper.make_opsetid("", OPSET)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=8, producer_name="eqnet")
        return model.SerializeToString()

    def _constant(self, array: np.ndarray) -> str:
        from onnx import numpy_helper

        name = f"c{len(self._constants)}"
        array = array.astype(np.float32 if array.dtype.kind == "f" else np.int64)
        self._constants.append(numpy_helper.from_array(array, name))
        return name


def dense_to_onnx(layers: Sequence[Layer]) -> bytes:
    """The ONNX file of a chain of dense layers."""
    graph = Graph(layers[0].weights.shape[1])
    return graph.finish(graph.dense("x", layers), len(layers[-1].bias))


def dense_from_onnx(data: bytes) -> list[Layer] | None:
    """The layers of an ONNX file that is a plain chain of dense layers, or else None."""
    from onnx import numpy_helper

    graph = _parse(data).graph
    constants = {each.name: numpy_helper.to_array(each) for each in graph.initializer}
    layers: list[Layer] = []
    latest = graph.input[0].name
    for node in graph.node:
        if node.input[:1] != [latest]:
            return None
        attributes = [(each.name, each.i) for each in node.attribute]
        operands = [constants[name] for name in node.input[1:] if name in constants]
        if node.op_type == "Gemm" and attributes == [("transB", 1)] and len(operands) == 2:
            weights, bias = (np.array(each, np.float32) for each in operands)
            follows = not layers or weights.shape[1:] == layers[-1].bias.shape
            if weights.ndim != 2 or bias.shape != weights.shape[:1] or not follows:
                return None
            layers.append(Layer(weights, bias, "Linear"))
        elif node.op_type in ACTIVATIONS and layers and layers[-1].activation == "Linear":
            layers[-1] = layers[-1]._replace(activation=node.op_type)
        else:
            return None
        latest = node.output[0]
    return layers if layers and latest == graph.output[0].name else None


class Session:
    """Any ONNX network of one input and one output, run on one thread."""

    def __init__(self, data: bytes) -> None:
        import onnxruntime

        _parse(data)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        options.log_severity_level = 3
        try:
            self._session = onnxruntime.InferenceSession(data, options, ["CPUExecutionProvider"])
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise ValueError(f"the network cannot be run: {error}") from None
        port = self._session.get_inputs()[0]
        self._port = port.name
        self.inputs = port.shape[-1]
        self.outputs = self._session.get_outputs()[0].shape[-1]

    def __call__(self, x: Real) -> Real:
        return self._session.run(None, {self._port: x})[0]


def _parse(data: bytes) -> Any:
    import onnx
    from google.protobuf.message import DecodeError

    try:
        model = onnx.load_model_from_string(data)
    except DecodeError:
        raise ValueError("the network is not an ONNX file") from None
    if len(model.graph.input) != 1 or len(model.graph.output) != 1:
        raise ValueError("the network must have one input and one output")
    if any(each.external_data for each in model.graph.initializer):
        raise ValueError("the network must hold its own weights")
    return model
