# Has cargo build the Rust half of the module: an archive, and the C++ header of its bridge.
# Neither depends on ns-3, so builds for several releases can share MANET_CARGO_TARGET_DIR.

# A line that starts with a space is one that CMake does not wrap.
function(manet_stop)
  string(CONCAT reason ${ARGV})
  message(FATAL_ERROR " manet: ${reason}")
endfunction()

get_filename_component(manet_glue "${CMAKE_CURRENT_LIST_DIR}/.." REALPATH)
get_filename_component(manet_checkout "${manet_glue}" DIRECTORY)
if(MANET_CHECKOUT)
  set(manet_checkout "${MANET_CHECKOUT}")
endif()
if(NOT EXISTS "${manet_checkout}/rust-core/Cargo.toml")
  manet_stop("rust-core is not in ${manet_checkout}: make this folder a symbolic link to "
             "ns3-glue in manet's checkout, or name the checkout with -DMANET_CHECKOUT=PATH")
endif()

file(READ "${manet_checkout}/Cargo.toml" manet_manifest)
string(REGEX MATCH "\nversion = \"([0-9.]+)" manet_match "${manet_manifest}")
set(manet_version ${CMAKE_MATCH_1})
string(REGEX MATCH "\nrust-version = \"([0-9.]+)" manet_match "${manet_manifest}")
set(manet_oldest_rust ${CMAKE_MATCH_1})

find_program(MANET_CARGO cargo PATHS ENV CARGO_HOME ENV HOME PATH_SUFFIXES bin .cargo/bin)
set(manet_cargo_says "")
if(MANET_CARGO)
  execute_process(
    COMMAND "${MANET_CARGO}" --version OUTPUT_VARIABLE manet_cargo_says ERROR_QUIET
  )
endif()
if(NOT manet_cargo_says MATCHES "^cargo ([0-9.]+)")
  manet_stop("cargo was not found: install Rust ${manet_oldest_rust} or newer with rustup")
elseif(CMAKE_MATCH_1 VERSION_LESS manet_oldest_rust)
  manet_stop("${MANET_CARGO} is release ${CMAKE_MATCH_1}: "
             "install Rust ${manet_oldest_rust} or newer with rustup")
endif()

set(MANET_CARGO_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo"
    CACHE PATH "Where cargo builds the Rust half of manet"
)
set(manet_bridge "${CMAKE_CURRENT_BINARY_DIR}/bridge")
set(manet_archive "${manet_bridge}/manet-core.a")
set(manet_bridge_header "${manet_bridge}/manet-ns3/src/bridge.rs.h")

# Cargo knows best what is out of date, so this always runs. The copies change only if it built.
add_custom_target(
  manet-cargo
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS
          "CARGO_TARGET_DIR=${MANET_CARGO_TARGET_DIR}"
          "${MANET_CARGO}" rustc --release --lib --crate-type staticlib --no-default-features
          --manifest-path "${manet_checkout}/ns3-glue/Cargo.toml"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
          "${MANET_CARGO_TARGET_DIR}/release/libmanet_ns3.a" "${manet_archive}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
          "${MANET_CARGO_TARGET_DIR}/cxxbridge/manet-ns3/src/bridge.rs.h" "${manet_bridge_header}"
  BYPRODUCTS "${manet_archive}" "${manet_bridge_header}"
  COMMENT "Building manet's Rust core"
  USES_TERMINAL VERBATIM
)

# As one translation unit, the shim parses ns-3's headers once.
function(manet_compile_shim target ns3_minor)
  add_dependencies(${target} manet-cargo)
  target_include_directories(${target} SYSTEM PRIVATE "${manet_bridge}")
  target_compile_definitions(${target} PRIVATE MANET_NS3_MINOR=${ns3_minor})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Rust's symbols stay inside the library, where they cannot meet those of other Rust code.
function(manet_link_core target)
  add_dependencies(${target} manet-cargo)
  target_link_libraries(${target} PRIVATE "${manet_archive}" pthread ${CMAKE_DL_LIBS})
  if(NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,manet-core.a LINKER:--gc-sections)
  endif()
endfunction()
