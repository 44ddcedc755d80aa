import "./shell";
import "./pictures";
import "./files";
import "./keeping";
import "./staying-alive";
import "./teaching";
