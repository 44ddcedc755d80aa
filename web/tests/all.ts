import "./shell";
import "./pictures";
import "./files";
import "./keeping";
import "./released";
import "./staying-alive";
import "./teaching";
import "./lecture";
