cmake_minimum_required(VERSION 3.18)

# The version is written in CITATION.cff alone. Its first number is the soname's.
file(STRINGS CITATION.cff version REGEX "^version: ")
string(REPLACE "version: " "" version ${version})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS CITATION.cff)
project(vibench VERSION ${version} LANGUAGES C
        DESCRIPTION "Benchmarks and compares algorithms for variational inequalities")

option(VIBENCH_STRICT "Treat the source's warnings as errors" OFF)
option(VIBENCH_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/flags.cmake)
include(cmake/dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS core/*.c algorithms/*.c problems/*.c harness/*.c)
list(FILTER library_sources EXCLUDE REGEX "/(algorithms/peers/.*|harness/cli/main.c)$")

# Named, not globbed, so that a missing one fails the build.
set(studies ablation applied comparison domains first-order held-out keep kinds paper peers-small peers)
set(plots curves distribution heatmap iterates page profile ranking scaling success sweep)
list(TRANSFORM studies REPLACE ".+" "harness/studies/\\0.yaml")
list(TRANSFORM plots REPLACE ".+" "plots/\\0.gp")
set(embedded_files ${studies} ${plots} results/published/paper.csv
                   harness/report/assets/report.css harness/report/assets/report.js)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/embedded_files.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded_files}"
          -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.c -P cmake/embed.cmake
  DEPENDS ${embedded_files} cmake/embed.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)

# The tests link these objects themselves, since the library exports its interface alone.
add_library(vibench_objects OBJECT ${library_sources} ${PROJECT_BINARY_DIR}/embedded_files.c)
set_target_properties(vibench_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                                                 C_VISIBILITY_PRESET hidden)
target_link_libraries(vibench_objects PUBLIC vibench_internals)
set_source_files_properties(core/base/version.c PROPERTIES
                            COMPILE_DEFINITIONS VIB_VERSION="${PROJECT_VERSION}")
vibench_warn(vibench_objects)

add_library(vibench SHARED $<TARGET_OBJECTS:vibench_objects>)
set_target_properties(vibench PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(vibench PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(vibench PRIVATE $<BUILD_INTERFACE:vibench_internals>)
target_link_options(vibench PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map
                                    LINKER:-Bsymbolic-functions)

add_executable(vibench_program harness/cli/main.c)
set_target_properties(vibench_program PROPERTIES OUTPUT_NAME vibench)
target_include_directories(vibench_program PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(vibench_program PRIVATE vibench)
vibench_warn(vibench_program)

include(cmake/provenance.cmake)
include(cmake/peers.cmake)
include(cmake/python.cmake)
if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
