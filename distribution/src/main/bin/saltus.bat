@echo off
rem Runs Saltus from its installation. SALTUS_JAVA_OPTIONS is passed to Java, as in -Xmx8g.
setlocal
set "SALTUS_HOME=%~dp0.."
set "SALTUS_JAVA=java"
if defined JAVA_HOME set "SALTUS_JAVA=%JAVA_HOME%\bin\java"
rem Java refuses to start with two garbage collectors.
set "SALTUS_COLLECTOR=-XX:+UseSerialGC"
set | findstr /r /c:"JAVA.*_OPTIONS=.*-XX:+Use[A-Za-z0-9]*GC" >nul && set "SALTUS_COLLECTOR="
"%SALTUS_JAVA%" %SALTUS_COLLECTOR% -XX:-UsePerfData -Xss8m -Dsun.misc.unsafe.memory.access=allow ^
  -Djava.awt.headless=true -Dsaltus.terminal.detect=true "-Dsaltus.home=%SALTUS_HOME%" %SALTUS_JAVA_OPTIONS% ^
  -jar "%SALTUS_HOME%\lib\saltus-launcher.jar" %*
exit /b %ERRORLEVEL%
