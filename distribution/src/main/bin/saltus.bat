@echo off
rem Runs Saltus from its installation. SALTUS_JAVA_OPTIONS is passed to Java, as in -Xmx8g.
setlocal
set "SALTUS_HOME=%~dp0.."
set "SALTUS_JAVA=java"
if defined JAVA_HOME set "SALTUS_JAVA=%JAVA_HOME%\bin\java"
"%SALTUS_JAVA%" "@%SALTUS_HOME%\lib\java.options" -Dsaltus.terminal.detect=true ^
  "-Dsaltus.home=%SALTUS_HOME%" %SALTUS_JAVA_OPTIONS% -jar "%SALTUS_HOME%\lib\saltus-launcher.jar" %*
exit /b %ERRORLEVEL%
