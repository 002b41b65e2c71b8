# tecla-config.cmake includes this file, and sets the variables that it uses.
add_library(tecla::readline SHARED IMPORTED)
# The library has the same soname as GNU's, so a program needs the run path even after it is installed. CMake then
# takes out the one that it added itself; the last slash keeps ours apart from that.
set_target_properties(tecla::readline PROPERTIES
  IMPORTED_LOCATION "${_tecla_lib}/tecla/libreadline.so.8"
  IMPORTED_SONAME libreadline.so.8
  INTERFACE_INCLUDE_DIRECTORIES "${_tecla_include}/tecla"
  INTERFACE_LINK_LIBRARIES "-Wl,-rpath,${_tecla_lib}/tecla/")

add_library(tecla::readline_static STATIC IMPORTED)
set_target_properties(tecla::readline_static PROPERTIES
  IMPORTED_LOCATION "${_tecla_lib}/tecla/libreadline.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_tecla_include}/tecla"
  INTERFACE_LINK_LIBRARIES "${_tecla_system}")
