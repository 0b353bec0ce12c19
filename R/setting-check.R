# Settings are plain lists, so users edit them, and releases store them with other fields. Each kind
# is checked on entry by `rebuild`, which returns the object as its maker would make it.
check_setting <- function(setting, arg, class, maker, rebuild) {
  if (!is.list(setting) || !inherits(setting, class)) {
    stop_argument(arg, paste("made by", maker), setting)
  }
  check_format_version(setting[["version"]], arg)
  withCallingHandlers(rebuild(setting), tukeyfy_error = function(error) {
    stop_tukeyfy(
      "argument", "`", arg, "` has a field that ", maker, " does not allow: ",
      conditionMessage(error)
    )
  })
}

# Called from C, as a last defence.
stop_unsafe_setting <- function(name) {
  stop_tukeyfy("argument", "The setting `", name, "` is missing or out of range.")
}
